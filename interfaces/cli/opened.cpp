#include "interfaces/cli/opened.hpp"

#include "base/core/text.hpp"
#include "studies/check/check.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;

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
    throw InputError(
        fmt::format("{} is for a model with a 'geometry'; a lumped network has no mesh", arguments.drawing_option));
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
  check_given_units(model, points);
}

void Opened::vary(const std::vector<std::string>& texts) {
  for (const std::string& text : texts) points.vary(text);
  check_given_units(model, points);
}

Table Opened::read_reference(const Arguments& arguments) const {
  Warnings warnings;
  Table reference =
      emnet::read_reference(table_file(arguments, arguments.reference), model, points, arguments.options, warnings);
  warn_all(warnings);
  return reference;
}

}  // namespace emnet
