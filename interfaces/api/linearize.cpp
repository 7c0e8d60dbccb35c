#include "studies/transient/linearize.hpp"

#include "base/core/text.hpp"
#include "emnet/dynamics.hpp"
#include "formats/tables/linear_json.hpp"
#include "interfaces/api/tables.hpp"
#include "interfaces/api/watched.hpp"

namespace emnet_v1 {
namespace {

struct LinearModelState : detail::OutcomeState {
  inner::LinearModel model;
  std::vector<std::string> states, inputs, outputs;
  std::vector<double> a, b, c, d;
  std::string json;
};

const LinearModelState& linear_state(const LinearModel& model) { return detail::state_as<LinearModelState>(model); }

std::vector<std::string> variable_names(const std::vector<inner::LinearModel::Variable>& variables) {
  std::vector<std::string> names(variables.size());
  std::ranges::transform(variables, names.begin(), &inner::LinearModel::Variable::name);
  return names;
}

std::vector<double> row_by_row(const Eigen::MatrixXd& matrix) {
  std::vector<double> values;
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int column = 0; column < matrix.cols(); ++column) values.push_back(matrix(row, column) + 0.0);
  }
  return values;
}

void adopt_linear_model(inner::LinearModel model, LinearModelState& state) {
  state.warn_all(model.warnings);
  state.finish(model.failure);
  if (!model.failure.empty()) return;
  state.states = variable_names(model.states);
  state.inputs = variable_names(model.inputs);
  state.outputs = variable_names(model.outputs);
  state.a = row_by_row(model.a);
  state.b = row_by_row(model.b);
  state.c = row_by_row(model.c);
  state.d = row_by_row(model.d);
  state.json = inner::linear_model_as_json(model);
  state.model = std::move(model);
}

long index_among(const std::vector<std::string>& names, std::string_view kind, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) throw Error(inner::unknown_name(kind, name, names));
  return found - names.begin();
}

}  // namespace

const std::vector<std::string>& LinearModel::states() const { return linear_state(*this).states; }
const std::vector<std::string>& LinearModel::inputs() const { return linear_state(*this).inputs; }
const std::vector<std::string>& LinearModel::outputs() const { return linear_state(*this).outputs; }
const std::vector<double>& LinearModel::a() const { return linear_state(*this).a; }
const std::vector<double>& LinearModel::b() const { return linear_state(*this).b; }
const std::vector<double>& LinearModel::c() const { return linear_state(*this).c; }
const std::vector<double>& LinearModel::d() const { return linear_state(*this).d; }
const std::vector<std::complex<double>>& LinearModel::poles() const { return linear_state(*this).model.poles; }
const std::string& LinearModel::json() const { return linear_state(*this).json; }

double LinearModel::equilibrium(std::string_view name) const {
  const inner::LinearModel& model = linear_state(*this).model;
  std::vector<inner::LinearModel::Variable> all = model.states;
  all.insert(all.end(), model.inputs.begin(), model.inputs.end());
  all.insert(all.end(), model.outputs.begin(), model.outputs.end());
  return all[index_among(variable_names(all), "variable", name)].value;
}

double LinearModel::current_stiffness(std::string_view motion, std::string_view coil) const {
  const inner::LinearModel& model = linear_state(*this).model;
  return model.force_by_current(index_among(model.motions, "free motion", motion),
                                index_among(model.coils, "coil", coil));
}

double LinearModel::displacement_stiffness(std::string_view motion, std::string_view by_motion) const {
  const inner::LinearModel& model = linear_state(*this).model;
  return model.force_by_position(index_among(model.motions, "free motion", motion),
                                 index_among(model.motions, "free motion", by_motion));
}

LinearModel linearize(const Model& model, const Points& point, Find find, const Options& options) {
  using detail::Access;
  return detail::with_public_errors([&] {
    const inner::Simulation simulation = inner::read_simulation(
        Access::pointer(model), detail::settings_of(Access::state(model), point), inner::Posture::as_written);
    const inner::Unknowns unknowns = find == Find::positions ? inner::Unknowns::positions : inner::Unknowns::currents;
    LinearModelState state;
    detail::run_watched(Access::state(options), 1, [&](const auto& solve, const auto& progress) {
      inner::LinearModel linear = inner::linearize(simulation, solve, unknowns);
      progress(1, 1);
      adopt_linear_model(std::move(linear), state);
    });
    return detail::publish<LinearModel>(std::move(state));
  });
}

}  // namespace emnet_v1
