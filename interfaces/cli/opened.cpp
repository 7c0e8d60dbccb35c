#include "interfaces/cli/opened.hpp"

#include "base/core/text.hpp"
#include "formats/tables/column_map.hpp"
#include "networks/factory/make_solver.hpp"
#include "studies/transient/simulation.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;

/// What is wrong with the model at this point; empty if nothing is.
std::string fault_of(const std::function<std::shared_ptr<const Model>()>& load, const std::vector<Setting>& settings) {
  try {
    const std::shared_ptr<const Model> model = load();
    make_solver(model, {})->layout_at(settings);
    if (has_simulation(*model)) read_simulation(model, settings);
    return {};
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace

void check_outputs(const Arguments& arguments, const fs::path& input) {
  std::error_code absent;
  for (const auto& [option, output] : {std::pair{"-o", arguments.output}, {"--plot", arguments.plot}}) {
    if (fs::equivalent(input, output, absent))
      throw InputError(fmt::format("{} {}: this would replace an input", option, output));
  }
  if (arguments.plot.empty()) return;
  if (!lowercase(arguments.plot).ends_with(".svg")) {
    throw InputError(fmt::format("--plot {}: a plot is written as SVG; name it .svg", arguments.plot));
  }
  if (arguments.plot == arguments.output) throw InputError("-o and --plot name the same file");
}

Opened::Opened(const Arguments& arguments, const NamedFiles::Observer& observer)
    : model(Model::from_file(arguments.model,
                             [&arguments, observer](const fs::path& input) {
                               if (observer) observer(input);
                               check_outputs(arguments, input);
                             })),
      points(model->parameters()) {
  for (const std::string& input : {arguments.points, arguments.reference}) check_outputs(arguments, input);
  if (!model->is_drawn() && !arguments.drawing_option.empty()) {
    throw InputError(fmt::format("{} is for a model with a 'geometry'; a typed network is solved as it stands",
                                 arguments.drawing_option));
  }
  const SolveOptions& options = arguments.options;
  if (options.method == Method::analytic &&
      (options.tolerance || options.max_iterations || !arguments.drawing_option.empty())) {
    throw InputError(
        "--method analytic is exact, and takes no --tolerance, --max-iterations, --accuracy, --max-loops or --probe");
  }
  warn_all(model->warnings());
  for (const std::string& text : arguments.set) points.set(text);
  points.settings_at(0, settings);
  check_given_units();
}

void Opened::vary(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) points.vary(text);
  check_given_units();
}

/// A plain parameter has no dimension to hold `--set gap=2A` against, but the keys that use it have.
void Opened::check_given_units() const {
  std::vector<Setting> first;
  points.settings_at(0, first);
  for (const auto& given : points.given_dimensions()) {
    const std::string fault = fault_of([&] { return model->assuming({given}); }, first);
    if (fault.empty() || fault == fault_of([&] { return model; }, first)) continue;
    throw InputError(fmt::format("'{}' is given a value that is {}: {}", model->parameters().names()[given.first],
                                 given.second.described(), fault));
  }
}

Table Opened::read_reference(const Arguments& arguments) const {
  const auto layout = make_solver(model, arguments.options)->layout_at(settings);
  TableOptions options = arguments.table;
  options.has_header = true;
  Warnings warnings;
  Table reference =
      map_columns(Table(read_table_file(arguments.reference), options), arguments.map, *model, layout.get(), warnings);
  warn_all(warnings);
  return reference;
}

}  // namespace emnet
