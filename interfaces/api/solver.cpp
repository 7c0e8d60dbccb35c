#include "emnet/solver.hpp"

#include <algorithm>
#include <limits>

#include "base/core/warning_pool.hpp"
#include "formats/svg/picture.hpp"
#include "interfaces/api/field.hpp"
#include "interfaces/api/watched.hpp"
#include "networks/factory/make_solver.hpp"
#include "networks/format/weak_results.hpp"

namespace emnet_v1 {
namespace detail {

class SolverState {
 public:
  SolverState(std::shared_ptr<const ModelState> model, const std::shared_ptr<const OptionsState>& options)
      : model_(std::move(model)), options_(watched_here(options)), solver_(inner::make_solver(model_, options_)) {
    settings_.reserve(model_->parameters().names().size());
  }

  const ModelState& model() const { return *model_; }
  const inner::SolveOptions& options() const { return options_; }
  const std::vector<inner::Setting>& settings() const { return settings_; }
  void reset_parameters() { settings_.clear(); }

  void set(int parameter, double value) {
    require_finite(model_->parameters().names()[parameter], value);
    const auto found = std::ranges::find(settings_, parameter, &inner::Setting::parameter);
    (found != settings_.end() ? *found : settings_.emplace_back()) = {parameter, value};
  }

  const Results& solve() {
    ResultsState& results = Access::state(results_);
    try {
      if (!layout_) names_here();  // refuses a wrong pattern before a long solve
      use([&](inner::ModelSolver& solver) { store(solver.solve(settings_), results); });
    } catch (const Cancelled&) {
      store_failure(Status::cancelled, cancelled_message, results);
    } catch (const std::exception& error) {
      store_failure(Status::invalid, error.what(), results);  // so that no reference shows the last point's values
      throw;
    }
    return results_;
  }

  std::vector<std::string> check() {
    names_here();
    std::vector<std::string> warnings;
    use([&](inner::ModelSolver& solver) { warnings = solver.prepare(settings_).warnings; });
    std::ranges::for_each(warnings, respell_options);
    return warnings;
  }

  const std::shared_ptr<const Names>& names_here() {
    use([&](inner::ModelSolver& solver) { follow(solver.layout_at(settings_)); });
    return names_;
  }

  std::string svg(const inner::Layers& layers) const {
    try {
      return inner::draw_model(model_, settings_, layers, options_).svg;
    } catch (const Cancelled&) {
      return {};
    }
  }

  FieldMesh field() const { return solve_field_mesh(model_, options_, settings_); }

  FieldValues field_at(std::span<const double> points, std::string_view body) {
    return point_fields_.solve(model_, options_, settings_, points, body);
  }

 private:
  /// A solver outlives an InputError, and is made anew after any other exception.
  template <class Action>
  void use(const Action& action) {
    try {
      if (!solver_) solver_ = inner::make_solver(model_, options_);
      action(*solver_);
    } catch (const inner::InputError& error) {
      throw_public(error);
    } catch (const inner::ValueError& error) {
      solver_.reset();
      throw Error(error.what());
    } catch (...) {
      solver_.reset();
      throw;
    }
  }

  void follow(const std::shared_ptr<const inner::ResultLayout>& layout) {
    if (layout == layout_) return;
    if (!layout_) layout->check_patterns();
    auto names = std::make_shared<Names>();
    for (const size_t index : layout->wanted()) names->add(layout->names()[index].path(), layout->names()[index].unit);
    if (names->all() != names_->all()) names_ = std::move(names);  // the old ones keep their handles fast
    layout_ = layout;
  }

  void store(const inner::Results& solved, ResultsState& results) {
    follow(solved.layout);
    if (solved.convergence.converged) {
      results.message = solved.failure;
      if (results.names != names_) results.names = names_;
      results.values.resize(names_->all().size());
      std::ranges::transform(layout_->wanted(), results.values.begin(),
                             [&](size_t index) { return solved.values[index] + 0.0; });
    } else {
      store_failure(Status::not_converged, solved.failure, results);
    }
    results.status = status_of(solved.convergence, solved.failure);
    results.convergence = solved.convergence;
    warning_pool_.assign(results.warnings, solved.warnings);
    if (const std::string line = options_.only.empty() ? "" : inner::WeakResults(solved).line(); !line.empty())
      warning_pool_.append(results.warnings, line);
    respell_options(results.message);
    std::ranges::for_each(results.warnings, respell_options);
  }

  void store_failure(Status status, std::string_view message, ResultsState& results) {
    results.values.assign(names_->all().size(), std::numeric_limits<double>::quiet_NaN());
    results.names = names_;
    results.status = status;
    results.convergence = {};
    results.message = message;
    warning_pool_.assign(results.warnings, {});
  }

  std::shared_ptr<const ModelState> model_;
  inner::SolveOptions options_;
  std::unique_ptr<inner::ModelSolver> solver_;
  std::vector<inner::Setting> settings_;
  std::shared_ptr<const inner::ResultLayout> layout_;
  std::shared_ptr<const Names> names_ = std::make_shared<Names>();  // of the layout's wanted results
  PointFields point_fields_;
  inner::WarningPool warning_pool_;
  Results results_ = Access::make<Results>();
};

}  // namespace detail

using detail::Access;
using detail::with_public_errors;

Solver::Solver(const Model& model, const Options& options)
    : state_(with_public_errors(
          [&] { return std::make_unique<detail::SolverState>(Access::pointer(model), Access::pointer(options)); })) {}

Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

Solver& Solver::set(std::string_view name, double value) {
  state_->set(with_public_errors([&] { return state_->model().parameters().index_of(name); }), value);
  return *this;
}

Solver& Solver::set(const ParameterHandle& handle, double value) {
  const auto& [model, index] = Access::state(handle);
  if (model.get() != &state_->model()) {
    throw Error("the handle of '" + model->parameters().names()[index] + "' is from another model");
  }
  state_->set(index, value);
  return *this;
}

Solver& Solver::reset_parameters() {
  state_->reset_parameters();
  return *this;
}

double Solver::get(std::string_view name) const {
  return with_public_errors([&] {
    const inner::Parameters& parameters = state_->model().parameters();
    const int index = parameters.index_of(name);
    std::vector<inner::Dual> values;
    parameters.evaluate(state_->settings(), {}, values);
    return values[index].value;
  });
}

const Results& Solver::solve() { return state_->solve(); }
std::vector<std::string> Solver::check() { return state_->check(); }

ResultHandle Solver::result_handle(std::string_view name) {
  const std::shared_ptr<const detail::Names>& names = state_->names_here();
  return Access::make<ResultHandle>(
      std::make_shared<detail::ResultHandleState>(detail::ResultHandleState{names, names->index_of(name)}));
}

std::string Solver::svg(const std::vector<Layer>& layers) const {
  const auto has = [&](Layer layer) { return std::ranges::find(layers, layer) != layers.end(); };
  const inner::Layers shown{
      .cells = has(Layer::cells), .field = has(Layer::field), .flux_lines = has(Layer::flux_lines)};
  if (!state_->model().is_drawn() && (shown.cells || shown.flux_lines)) {
    throw Error("cells and flux lines are for a model with a 'geometry'; a lumped network is drawn as a graph");
  }
  if (state_->options().method == inner::Method::analytic && shown.any()) {
    throw Error("method analytic gives no field to show");
  }
  return with_public_errors([&] { return state_->svg(shown); });
}

FieldMesh Solver::field() const {
  return with_public_errors([&] { return state_->field(); });
}

FieldValues Solver::field_at(std::span<const double> points, std::string_view body) {
  return with_public_errors([&] { return state_->field_at(points, body); });
}

}  // namespace emnet_v1
