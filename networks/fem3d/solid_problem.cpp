#include "networks/fem3d/solid_problem.hpp"

#include "base/core/profile.hpp"

namespace emnet {
namespace {

using Purpose = SolidMeshState::Purpose;

}  // namespace

SolidProblem::SolidProblem(SolidMeshState& state, const SolidPoint& point, const SolidResults& wanted,
                           const SolveOptions& options, double tolerance, bool is_sweep)
    : state_(state),
      point_(point),
      wanted_(wanted),
      options_(options),
      is_sweep_(is_sweep),
      final_tolerance_(tolerance),
      tolerance_(tolerance) {
  state.step_to(point.parameters);
  if (!state.is_in_use) expect_error(1);
  for (int body = 0; body < std::ssize(point.places); ++body)
    formulas_.emplace_back(state.domain(), body, point.places[body].pivot);
}

// A mesh that will be refined anyway needs no better solution than tells where.
void SolidProblem::expect_error(double error) {
  constexpr double loosest = 0.04;
  tolerance_ = std::max(final_tolerance_, std::min(loosest, error / 3));
}

void SolidProblem::accept_mesh() {
  state_.is_in_use = true;
  tolerance_ = final_tolerance_;
  if (convergence_.residual > tolerance_) solve();
}

bool SolidProblem::solve() {
  SolidNetwork& network = state_.network();
  network.set_currents(point_.currents);
  const int before = convergence_.iterations;
  convergence_ = network.solve(tolerance_, options_.max_iterations_or_default(), options_.watch);
  convergence_.iterations += before;
  if (!convergence_.converged) return false;
  forces_.clear();
  for (size_t body = 0; body < formulas_.size(); ++body) {
    std::array<bool, SolidForce::count> is_wanted{};
    for (size_t component = 0; component < SolidForce::count; ++component)
      is_wanted[component] =
          wanted_.accuracy().wants({SolidForce::is_torque(component) ? Goal::torque : Goal::force, body, component});
    forces_.push_back(formulas_[body].evaluate(network, is_wanted));
  }
  return true;
}

std::optional<Eigen::MatrixXd> SolidProblem::find_responses(SolidLaw::Slope slope, int count, double tolerance) {
  SolidNetwork& network = state_.network();
  const SolidNetwork::Loads loads = network.linearized_loads(slope);
  const Purpose purpose = slope == SolidLaw::Slope::tangent ? Purpose::tangent_response : Purpose::secant_response;
  std::vector<PermeanceSystem::Equation> equations;
  // In this form, each product's error is the product of two potentials' errors.
  const auto product_of = [&](int source, int other) {
    return loads.products(source, other) - loads.vectors[other].dot(*equations[source].solution) -
           equations[source].residual.dot(*equations[other].solution);
  };
  for (int source = 0; source < count; ++source) {
    Potentials& response = state_.auxiliary(purpose, source);
    Potentials product;
    network.system().multiply(PermeanceSystem::Cells::all, response, product);
    equations.push_back({loads.vectors[source] - product, &response, {}});
    equations.back().allowed = [tolerance, before = product_of(source, source)](double gained) {
      return tolerance * tolerance * std::max(before - gained, 1e-12 * before);
    };
  }
  if (!network.system().solve(equations)) return std::nullopt;
  Eigen::MatrixXd products(count, count);
  for (int source = 0; source < count; ++source) {
    for (int other = 0; other <= source; ++other)
      products(source, other) = products(other, source) = product_of(source, other);
  }
  return state_.domain().copies() * products;
}

const Potentials& SolidProblem::adjoint_of(const Goal& goal) {
  return goal.kind == Goal::linkage
             ? state_.auxiliary(Purpose::tangent_response, goal.owner)
             : state_.auxiliary(Purpose::force_adjoint, SolidForce::count * goal.owner + goal.axis);
}

// Newton's tolerance is relative to the whole field, and a result that mostly cancels needs more. The adjoint tells
// what a further step would change.
double SolidProblem::corrected_value(const Goal& goal) {
  const SolidNetwork& network = state_.network();
  const double change = adjoint_of(goal).dot(network.residual());
  return goal.kind == Goal::linkage
             ? network.flux_linkage(static_cast<int>(goal.owner)) - state_.domain().copies() * change
             : forces_[goal.owner].net[goal.axis] + change;
}

double SolidProblem::estimate(const ErrorTarget& target) {
  const PhaseTimer timer(Phase::error_estimation);
  SolidNetwork& network = state_.network();
  const SolidMesh& mesh = state_.mesh();
  const int coils = state_.domain().coil_count();
  const double copies = state_.domain().copies();

  bool wants_linkage = false;
  for (size_t coil = 0; coil < point_.currents.size(); ++coil)
    wants_linkage = wants_linkage || wanted_.accuracy().wants({Goal::linkage, coil});
  const std::optional<Eigen::MatrixXd> inductances =
      find_responses(SolidLaw::Slope::tangent, wants_linkage ? coils : 0, 0.05);
  if (!inductances) return std::numeric_limits<double>::quiet_NaN();
  goals_.clear();
  std::vector<double> grosses;
  for (int coil = 0; coil < inductances->rows(); ++coil) {
    // The flux linkage if the whole field were of the coil's own shape.
    grosses.push_back(std::max(std::abs(network.flux_linkage(coil)),
                               std::sqrt(2 * network.gross_coenergy() * std::max(0.0, (*inductances)(coil, coil)))));
    goals_.push_back({Goal::linkage, static_cast<size_t>(coil), 0, network.flux_linkage(coil), grosses.back()});
  }
  set_linkage_floors(goals_, grosses);
  for (size_t body = 0; body < forces_.size(); ++body)
    add_force_goals(body, formulas_[body], forces_[body], state_.domain().blocks.solid.plan.bodies[body].free[2],
                    state_.domain().blocks.solid.box_of(body).half_diagonal(), goals_);
  std::erase_if(goals_, [&](const Goal& goal) { return !wanted_.accuracy().wants(goal); });

  std::vector<PermeanceSystem::Equation> equations;
  for (const Goal& goal : goals_) {
    if (goal.kind == Goal::linkage) continue;
    equations.push_back(state_.adjoint_equation(Purpose::force_adjoint, SolidForce::count * goal.owner + goal.axis,
                                                forces_[goal.owner].derivatives[goal.axis]));
  }
  state_.solve_adjoints(equations);
  std::vector<const Potentials*> adjoints;
  for (Goal& goal : goals_) {
    goal.value = corrected_value(goal);
    goal.scale = std::max(std::abs(goal.value), goal.least_scale);
    adjoints.push_back(&adjoint_of(goal));
  }
  const SolidProbeErrors probes(state_, point_.probes, wanted_.wanted_samples());
  adjoints.push_back(&network.potentials());
  const std::vector<CellParts> parts = surplus_products(mesh, network.system(), network.potentials(), adjoints);

  indicators_.setZero(3 * static_cast<Eigen::Index>(mesh.cell_count()));
  const auto take = [&](double error, double scale, const CellParts& own) {
    if (scale > 0 && error / scale > target.aim / 2) add_indicators(error / scale, own, indicators_);
    return scale > 0 ? error / scale : 0;
  };
  const double of_coenergy =
      take(copies * error_from(parts[goals_.size()]) / 2, network.coenergy_scale(), parts[goals_.size()]);
  double aside = of_coenergy;
  std::vector<double> errors;
  for (size_t k = 0; k < goals_.size(); ++k) {
    Goal& goal = goals_[k];
    errors.push_back(state_.nulls.discounted(goal, (goal.kind == Goal::linkage ? copies : 1) * error_from(parts[k])));
    if (!is_sweep_) lower_floor_if_resolved(goal, errors[k]);
    if (std::abs(goal.value) < errors[k]) goal.scale = std::max(goal.scale, goal.scale_in_noise);
    take(errors[k], goal.scale, parts[k]);
    if (goal.kind != Goal::linkage || !wanted_.layout()->wants_coil_response()) continue;
    const CellParts own = surplus_products(mesh, network.system(), *adjoints[k], std::span(&adjoints[k], 1))[0];
    const auto coil = static_cast<Eigen::Index>(goal.owner);
    aside = std::max(aside, take(copies * error_from(own), (*inductances)(coil, coil), own));
  }
  estimate_ = {goals_, errors, aside, of_coenergy};

  if (state_.cells_for_goals == 0 || estimate_.worst_goal > target.accuracy) state_.cells_for_goals = mesh.cell_count();
  const std::vector<CellParts> of_probes =
      surplus_products(mesh, network.system(), network.potentials(), probes.adjoints(), Adjoints::singular);
  probes_ = probes.judge(of_probes, target.accuracy, mesh.cell_count() < 4 * state_.cells_for_goals + 6000,
                         mesh.cell_count() < state_.cells_for_goals * 3 / 2 + 500, indicators_);
  return std::isfinite(estimate_.worst_goal) ? worst_goal() : estimate_.worst_goal;
}

// A mark here stands for the cut of the same index, which also has a direction.
std::vector<RefinementMark> SolidProblem::mark(const ErrorTarget& target) {
  const PhaseTimer timer(Phase::error_estimation);
  if (worst_goal() <= target.accuracy) return {};
  cuts_ = plan_cuts(state_.mesh(), state_.network().potentials(), indicators_, worst_goal() / target.aim);
  std::vector<RefinementMark> marks;
  marks.reserve(cuts_.size());
  for (const CellTree::Cut& cut : cuts_) marks.push_back({cut.cell, 0.5});
  return marks;
}

bool SolidProblem::refine(std::span<const RefinementMark> /*marks*/) {
  growth_ = state_.refine(cuts_, options_.max_loops);
  if (growth_ != SolidMeshState::Growth::done) return false;
  expect_error(worst_goal() / 2);
  return true;
}

bool SolidProblem::store_values(std::vector<double>& values) {
  SolidNetwork& network = state_.network();
  const ResultLayout& layout = *wanted_.layout();
  const int coils = state_.domain().coil_count();
  values[layout.coenergy()] = network.coenergy();
  for (int coil = 0; coil < coils; ++coil) {
    values[layout.current(coil)] = point_.currents[coil];
    values[layout.flux_linkage(coil)] = network.flux_linkage(coil);
  }
  for (size_t body = 0; body < forces_.size(); ++body) {
    for (size_t component = 0; component < SolidForce::count; ++component)
      values[layout.force(body, component)] = forces_[body].net[component];
  }
  for (const Goal& goal : goals_) values[wanted_.accuracy().handle_of(goal)] = corrected_value(goal);
  wanted_.accuracy().store(estimate_, worst_error(), state_.mesh().space().size(), state_.mesh().cell_count(), values);
  if (!layout.wants_coil_response()) return true;

  // An inductance's error is the square of its potential's.
  const double tolerance = std::sqrt(final_tolerance_) / 2;
  CoilResponse response;
  response.resize(coils);
  for (const SolidLaw::Slope slope : {SolidLaw::Slope::tangent, SolidLaw::Slope::secant}) {
    const bool is_secant = slope == SolidLaw::Slope::secant;
    network.linearize(slope);
    const std::optional<Eigen::MatrixXd> products = find_responses(slope, coils, tolerance);
    if (!products) return false;
    for (int k = 0; k < coils * coils; ++k)
      (is_secant ? response.apparent : response.incremental)[k] = (*products)(k / coils, k % coils);
  }
  const Solid& solid = state_.domain().blocks.solid;
  for (int coil = 0; coil < coils && (solid.applied_field || std::ranges::any_of(solid.plan.regions, &Region::magnet));
       ++coil) {
    response.magnet_linkage[coil] = values[layout.flux_linkage(coil)];
    for (int other = 0; other < coils; ++other)
      response.magnet_linkage[coil] -= response.apparent[coil * coils + other] * point_.currents[other];
  }
  layout.store(response, values);
  return true;
}

std::vector<ResultError> SolidProblem::errors() const {
  std::vector<ResultError> all =
      wanted_.accuracy().errors(goals_, estimate_, state_.network().coenergy(), options_.accuracy);
  all.insert(all.end(), probes_.weak.begin(), probes_.weak.end());
  return all;
}

}  // namespace emnet
