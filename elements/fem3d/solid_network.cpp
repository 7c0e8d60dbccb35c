#include "elements/fem3d/solid_network.hpp"

#include "base/core/profile.hpp"

namespace emnet {
SolidNetwork::SolidNetwork(const SolidMesh& mesh)
    : mesh_(mesh),
      system_(mesh),
      iron_loads_(mesh.space()),
      strengths_(Eigen::VectorXd::Ones(mesh.domain().coil_count() + 1)),
      potentials_(Potentials::Zero(mesh.space().size())) {}

void SolidNetwork::add_loads(int cell, const PointMaps& maps, const PointTensors& permeabilities,
                             std::span<const CellSource> sources, std::span<CellLoads> loads,
                             Eigen::MatrixXd& products) {
  for (const CellSource& own : sources) {
    PointVectors b;
    for (int r = 0; r < Cube::rows; ++r) b[r] = permeabilities[r](own.field[r]);
    for (const CellSource& other : sources) {
      Lanes sum = 0;
      for (int r = 0; r < Cube::rows; ++r) sum += maps[r].volume * dot(b[r], other.field[r]);
      products(own.source, other.source) += sum.sum();
    }
    for (int r = 0; r < Cube::rows; ++r) b[r] = maps[r].fluxes(b[r]);
    Cube load;
    test_slopes(b, load);
    loads[own.source].set(cell, load);
  }
}

template <class Add>
void SolidNetwork::add_all_loads(int count, const Add& add, Loads& loads) const {
  std::vector<CellLoads> by_source;
  by_source.reserve(loads.vectors.size());
  while (by_source.size() < loads.vectors.size()) by_source.emplace_back(mesh_.space());
  const Eigen::MatrixXd zero = Eigen::MatrixXd::Zero(strengths_.size(), strengths_.size());
  loads.products += sum_over_indices(count, cells_per_task, zero,
                                     [&](int index, Eigen::MatrixXd& products) { add(index, by_source, products); });
  for (size_t source = 0; source < by_source.size(); ++source) by_source[source].move_into(loads.vectors[source]);
}

void SolidNetwork::take_shape() {
  const PhaseTimer timer(Phase::assembly);
  const SolidDomain& domain = mesh_.domain();
  const Eigen::Index count = strengths_.size();
  linear_loads_ = {std::vector<Potentials>(count, Potentials::Zero(potentials_.size())),
                   Eigen::MatrixXd::Zero(count, count)};
  std::vector<int> iron_before(mesh_.cell_count() + 1);
  for (int cell = 0; cell < mesh_.cell_count(); ++cell)
    iron_before[cell + 1] = iron_before[cell] + (domain.law_of(mesh_.block_of(cell)).saturates() ? 1 : 0);
  iron_count_ = iron_before.back();
  iron_.make_room(iron_count_);
  const Vector3 applied = domain.blocks.solid.applied_field.value_or(Vector3{});
  Eigen::VectorXd at_rest = Eigen::VectorXd::Zero(mesh_.cell_count());
  const auto take_cell = [&](int cell, std::span<CellLoads> loads, Eigen::MatrixXd& products) {
    thread_local std::vector<CellSource> sources;
    const CellMap map = mesh_.map_of(cell);
    const SolidLaw& law = domain.law_of(mesh_.block_of(cell));
    const Matrix3 axes = mesh_.axes_of(mesh_.block_of(cell));
    mesh_.find_sources(cell, map, sources);
    for (int r = 0; r < Cube::rows; ++r) {
      Lanes density = dot(applied, applied) / (2 * mu0);
      if (law.is_magnetized())
        density += law.at(sources.back().field[r] - applied / mu0, axes, SolidLaw::Slope::secant).coenergy;
      at_rest[cell] += (map.maps[r].volume * density).sum();
    }
    if (law.saturates()) {
      iron_[iron_before[cell]] = {cell, axes, map.maps, sources};
      return;
    }
    PointTensors permeabilities;
    permeabilities.fill(law.at(Vector3{}, axes, SolidLaw::Slope::tangent).permeability);
    for (int r = 0; r < Cube::rows; ++r) system_.metric(cell)[r] = map.maps[r].metric(permeabilities[r]);
    add_loads(cell, map.maps, permeabilities, sources, loads, products);
  };
  add_all_loads(mesh_.cell_count(), take_cell, linear_loads_);
  coenergy_at_rest_ = at_rest.sum();
  system_.note_change(PermeanceSystem::Cells::all);
}

// In iron the potential all but cancels the source field. With new currents and the old potential, H would be far off.
void SolidNetwork::set_currents(std::span<const double> currents) {
  if (std::equal(currents.begin(), currents.end(), strengths_.data())) return;
  if (!is_cold_) evaluate(Pass::tangent);
  has_tangent_of_other_currents_ = !is_cold_;
  std::ranges::copy(currents, strengths_.data());
}

void SolidNetwork::start_from(Potentials potentials, Eigen::VectorXd strengths) {
  strengths_ = std::move(strengths);
  potentials_ = std::move(potentials);
  is_cold_ = false;
}

void SolidNetwork::start_cold() {
  potentials_.setZero();
  is_cold_ = true;
  has_tangent_of_other_currents_ = false;
}

inline void SolidNetwork::find_field(const IronCell& iron, PointVectors& field) const {
  Cube own;
  mesh_.space().gather(iron.cell, potentials_, own);
  find_slopes(own, field);
  for (int r = 0; r < Cube::rows; ++r) {
    field[r] = -1 * iron.maps[r].gradient(field[r]);
    for (const CellSource& source : iron.sources) field[r] += strengths_[source.source] * source.field[r];
  }
}

inline void SolidNetwork::evaluate_iron(IronCell& iron, Pass pass, Integrals& sums) {
  const SolidLaw& law = mesh_.domain().law_of(mesh_.block_of(iron.cell));
  const SolidLaw::Slope slope = pass == Pass::secant ? SolidLaw::Slope::secant : SolidLaw::Slope::tangent;
  PointVectors field;
  find_field(iron, field);
  PointVectors b;
  Lanes energy = 0;
  Lanes scale = 0;
  for (int r = 0; r < Cube::rows; ++r) {
    const Lanes& volume = iron.maps[r].volume;
    LaneVector at = field[r];
    if (pass == Pass::limited_tangent && is_cold_) {
      at = Vector3{};
    } else if (pass == Pass::kept_tangent) {
      at = iron.linearized_at[r];
    } else if (pass == Pass::limited_tangent) {
      const LaneVector& before = iron.linearized_at[r];
      const SolidLaw::State last = law.at(before, iron.axes, slope);
      at = law.limited(before, field[r], last.b + last.permeability(field[r] - before), iron.axes);
    }
    const SolidLaw::State state = law.at(at, iron.axes, slope);
    b[r] = state.b + state.permeability(field[r] - at);
    energy += volume * state.coenergy;
    scale += volume * dot(state.b, at);
    if (pass == Pass::residual) continue;
    iron.linearized_at[r] = at;
    system_.metric(iron.cell)[r] = iron.maps[r].metric(state.permeability);
  }
  sums.energy += energy.sum();
  sums.scale += scale.sum();
  for (const CellSource& source : iron.sources) {
    Lanes linkage = 0;
    for (int r = 0; r < Cube::rows; ++r) linkage += iron.maps[r].volume * dot(b[r], source.field[r]);
    sums.linkages[source.source] += linkage.sum();
  }
  for (int r = 0; r < Cube::rows; ++r) b[r] = iron.maps[r].fluxes(b[r]);
  Cube own;
  test_slopes(b, own);
  iron_loads_.set(iron.cell, own);
}

void SolidNetwork::evaluate(Pass pass) {
  const PhaseTimer timer(Phase::assembly);
  system_.multiply(PermeanceSystem::Cells::linear, potentials_, residual_);
  residual_ = -residual_;
  linkages_ = linear_loads_.products * strengths_;
  for (Eigen::Index source = 0; source < strengths_.size(); ++source) {
    residual_ += strengths_[source] * linear_loads_.vectors[source];
    linkages_[source] -= linear_loads_.vectors[source].dot(potentials_);
  }
  scale_ = linkages_.dot(strengths_) - residual_.dot(potentials_);
  energy_ = scale_ / 2;
  const Integrals of_iron = sum_over_indices(iron_count_, cells_per_task, Integrals{0, 0, 0 * linkages_},
                                             [&](int k, Integrals& sums) { evaluate_iron(iron_[k], pass, sums); });
  iron_loads_.move_into(residual_);
  energy_ += of_iron.energy;
  scale_ += of_iron.scale;
  linkages_ += of_iron.linkages;
  // The far space holds most of an applied field's energy, and has nothing to converge.
  if (const std::optional<Vector3>& applied = mesh_.domain().blocks.solid.applied_field) {
    const double radius = mesh_.domain().blocks.solid.box().half_diagonal();
    scale_ = std::abs(scale_ - 2 * coenergy_at_rest_) + dot(*applied, *applied) / mu0 * radius * radius * radius / 100;
  }
  if (pass != Pass::residual) system_.note_change(PermeanceSystem::Cells::saturating);
}

std::optional<ConvexNetwork::Step> SolidNetwork::solve_for_step(double relative_error) {
  step_.setZero(potentials_.size());
  // The last step's error must be well within the tolerance. Any other's need only be small beside the step.
  const double least = tolerance_ * tolerance_ * scale_ / 100;
  const auto allowed = [&](double gained) { return std::max(relative_error * relative_error * gained, least); };
  PermeanceSystem::Equation equation{residual_, &step_, allowed};
  if (!system_.solve({&equation, 1})) return std::nullopt;
  start_ = potentials_;
  return Step{energy_, residual_.dot(step_), scale_, true};
}

std::optional<ConvexNetwork::Step> SolidNetwork::plan_step(bool /*refresh*/) {
  evaluate(Pass::tangent);
  return solve_for_step(iron_count_ == 0 ? 0 : 0.2);
}

ConvexNetwork::Trial SolidNetwork::move_to(double fraction) {
  potentials_ = start_ + fraction * step_;
  evaluate(Pass::residual);
  return {energy_, -residual_.dot(step_)};
}

Convergence SolidNetwork::take_limited_steps(double tolerance, int most_steps, const IterationWatcher& watch) {
  constexpr int most_limited_steps = 15;
  Convergence state;
  const Potentials first = potentials_;
  const Pass first_pass = std::exchange(has_tangent_of_other_currents_, false) ? Pass::kept_tangent : Pass::tangent;
  while (!state.converged && state.iterations < std::min(most_steps, most_limited_steps)) {
    evaluate(state.iterations > 0 || is_cold_ ? Pass::limited_tangent : first_pass);
    // From rest, the residual is huge beside the solution, since the potential must cancel the source field in iron.
    const std::optional<Step> step = solve_for_step(std::exchange(is_cold_, false) ? 0 : 0.2);
    if (!step || !std::isfinite(step->decrement + step->scale)) {
      potentials_ = first;
      return {};
    }
    potentials_ += step_;
    ++state.iterations;
    state.residual = residual_of(*step);
    if (watch) watch(state);
    state.converged = state.residual <= tolerance;
  }
  return state;
}

Convergence SolidNetwork::solve(double tolerance, int max_iterations, const IterationWatcher& watch) {
  tolerance_ = tolerance;
  if (!has_sources()) {
    // Newton's method would chase a solution of 0 for ever, since its tolerance is relative.
    start_cold();
    evaluate(Pass::tangent);
    energy_ = scale_ = 0;
    return {true, false, 0, 0};
  }
  const Convergence limited = iron_count_ == 0 ? Convergence{} : take_limited_steps(tolerance, max_iterations, watch);
  if (limited.converged) {
    evaluate(Pass::residual);
    return limited;
  }
  return minimize_energy(*this, tolerance, max_iterations, watch, limited);
}

bool SolidNetwork::has_sources() const {
  const Solid& solid = mesh_.domain().blocks.solid;
  const auto is_live = [&](const SolidWinding& winding) { return winding.turns * strengths_[winding.coil] != 0; };
  const auto is_magnetized = [&](const Region& region) { return mesh_.domain().laws[region.material].is_magnetized(); };
  return solid.applied_field.value_or(Vector3{}) != Vector3{} || std::ranges::any_of(solid.windings, is_live) ||
         std::ranges::any_of(solid.plan.regions, is_magnetized);
}

double SolidNetwork::coenergy() const { return mesh_.domain().copies() * (energy_ - coenergy_at_rest_); }

// Magnets in air, and a magnet that is shorted, have next to no co-energy.
double SolidNetwork::coenergy_scale() const { return std::max(std::abs(coenergy()), 0.1 * gross_coenergy()); }

void SolidNetwork::linearize(SolidLaw::Slope slope) {
  evaluate(slope == SolidLaw::Slope::secant ? Pass::secant : Pass::tangent);
}

SolidNetwork::Loads SolidNetwork::linearized_loads(SolidLaw::Slope slope) const {
  const PhaseTimer timer(Phase::assembly);
  Loads loads = linear_loads_;
  const auto add_cell = [&](int index, std::span<CellLoads> by_source, Eigen::MatrixXd& products) {
    const IronCell& iron = iron_[index];
    if (iron.sources.empty()) return;
    const SolidLaw& law = mesh_.domain().law_of(mesh_.block_of(iron.cell));
    PointTensors permeabilities;
    for (int r = 0; r < Cube::rows; ++r)
      permeabilities[r] = law.at(iron.linearized_at[r], iron.axes, slope).permeability;
    add_loads(iron.cell, iron.maps, permeabilities, iron.sources, by_source, products);
  };
  add_all_loads(iron_count_, add_cell, loads);
  return loads;
}

}  // namespace emnet
