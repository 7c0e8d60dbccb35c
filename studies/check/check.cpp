#include "studies/check/check.hpp"

#include <fmt/core.h>

#include "networks/drawing/drawing_reader.hpp"
#include "networks/factory/make_solver.hpp"
#include "studies/transient/simulation.hpp"

namespace emnet {
namespace {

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

ModelCheck check_model(const std::shared_ptr<const Model>& model, const std::vector<Setting>& settings,
                       const SolveOptions& options) {
  ModelCheck check;
  const std::unique_ptr<ModelSolver> solver = make_solver(model, options);
  check.warnings = solver->prepare(settings).warnings;
  check.summary = solver->summary();
  if (has_simulation(*model))
    std::ranges::copy(read_simulation(model, settings).warnings, std::back_inserter(check.warnings));
  std::vector<Dual> values;
  model->parameters().evaluate(settings, {}, values);
  for (const Dual& value : values) check.parameters.push_back(value.value);
  for (const Coil& coil : model->coils()) {
    coil.resistance.evaluate(values, {}, Sign::not_negative);
    check.currents.push_back(coil.current.evaluate(values).value);
  }
  if (!model->is_drawn()) return check;
  const DrawingReader reader(*model, values);
  check.widest_joint = reader.drawing().widest_joint;
  check.coil_sizes = model->is_solid() ? coil_sizes(reader.solid()) : coil_sizes(reader.drawing());
  return check;
}

void check_given_units(const std::shared_ptr<const Model>& model, const Points& points) {
  std::vector<Setting> first;
  points.settings_at(0, first);
  for (const auto& given : points.given_dimensions()) {
    const std::string fault = fault_of([&] { return model->assuming({given}); }, first);
    if (fault.empty() || fault == fault_of([&] { return model; }, first)) continue;
    throw InputError(fmt::format("'{}' is given a value that is {}: {}", model->parameters().names()[given.first],
                                 given.second.described(), fault));
  }
}

}  // namespace emnet
