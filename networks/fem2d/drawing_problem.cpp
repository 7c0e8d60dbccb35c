#include "networks/fem2d/drawing_problem.hpp"

#include "base/core/profile.hpp"
#include "elements/fem2d/cell_relaxation.hpp"
#include "elements/fem2d/point_errors.hpp"

namespace emnet {
namespace {

/// Newton's tolerance over the accuracy. Its last step is taken too, which leaves about a fiftieth of the accuracy.
constexpr double tolerance_per_accuracy = 0.04;

/// The tiny cells round a probe hold next to no energy, above all on the axis, and so converge last. So do a small
/// body, and a whole drawing beside the far space of an applied field.
constexpr double tolerance_for_weak_results = 1e-8;

}  // namespace

double default_newton_tolerance(double accuracy, bool has_weak_results) {
  return has_weak_results ? tolerance_for_weak_results : accuracy * tolerance_per_accuracy;
}

// A loop at each vertex, and on each of the three sides that a vertex has on average.
size_t vertices_for_loops(size_t loops) { return loops / (network_order * network_order); }

DrawingProblem::DrawingProblem(MeshCache& meshes, const OperatingPoint& point, const DrawingResults& wanted,
                               const SolveOptions& options, bool is_sweep)
    : meshes_(meshes), point_(point), wanted_(wanted), options_(options), is_sweep_(is_sweep) {
  for (ForceFormula& formula : meshes_.present().force_formulas) formula.first_gross = 0;
}

bool DrawingProblem::converge(double tolerance) {
  const PhaseTimer timer(Phase::assembly);
  CachedMesh& cached = meshes_.present();
  CellNetwork& network = cached.generated().network;
  if (std::optional<Loops> predicted = cached.history.predict(point_.place))
    network.state().start_from(std::move(*predicted));
  cached.generated().load(meshes_.offsets(), point_.currents);

  const int limit = options_.max_iterations_or_default();
  const int before = convergence_.iterations;
  convergence_ = options_.method == Method::newton ? network.solve(tolerance, limit, options_.watch)
                                                   : relax_permeabilities(network, tolerance, limit, options_.watch);
  if (!convergence_.converged) failure_ = explain_failure(convergence_, options_);
  convergence_.iterations += before;
  if (convergence_.converged && cached.generated().mesh.saturating_count > 0)
    cached.history.add(point_.place, network.flux());
  return convergence_.converged;
}

bool DrawingProblem::solve() {
  CachedMesh& cached = meshes_.present();
  GeneratedNetwork& generated = cached.generated();
  const bool is_newton = options_.method == Method::newton;
  const bool has_weak_body = std::ranges::any_of(cached.force_formulas, &ForceFormula::is_interaction);
  const double tolerance = options_.tolerance_or_default();
  is_corrected_ = false;
  if (!converge(is_newton && has_weak_body ? std::min(tolerance, tolerance_for_weak_results) : tolerance)) return false;

  generated.is_probed = options_.for_picture || !wanted_.fields().wanted_samples().empty();
  if (generated.find_forces(cached.force_formulas)) {
    cached.errors.clear();
    if (is_newton && !has_weak_body) return solve();  // to the tighter tolerance
  }
  std::vector<Goal>& goals = accuracy_.goals = goals_of(generated);
  const auto is_wanted = [this](const Goal& goal) { return wanted_.wants(goal); };
  if (std::ranges::any_of(goals, is_wanted)) std::erase_if(goals, std::not_fn(is_wanted));
  return true;
}

// The errors of probes and pictures are not extrapolated.
bool DrawingProblem::extrapolate_estimate(double accuracy) {
  const PhaseTimer timer(Phase::error_estimation);
  CachedMesh& cached = meshes_.present();
  if (cached.generated().is_probed) return false;
  std::optional<ErrorEstimate> estimate = cached.errors.extrapolate_to(cached.generated(), accuracy_.goals);
  if (estimate && estimate->worst_goal <= accuracy && wanted_.fields().are_wanted()) {
    estimate = check_extrapolated(cached.generated(), accuracy_.goals, *estimate);
    is_corrected_ = true;
  }
  if (!estimate || !(estimate->worst_goal <= accuracy)) return false;
  accuracy_.estimate = std::move(*estimate);
  return true;
}

double DrawingProblem::estimate(const ErrorTarget& target) {
  const PhaseTimer timer(Phase::error_estimation);
  CachedMesh& cached = meshes_.present();
  // Along a curve, a force that passes through zero is judged against the curve.
  measured_ = measure_error(cached.generated(), accuracy_.goals,
                            {target.aim, wanted_.layout()->wants_coil_response(), !is_sweep_});
  is_corrected_ = true;
  accuracy_.estimate = measured_->estimate;
  const double worst = accuracy_.estimate.worst_goal;
  if (!std::isfinite(worst)) return worst;
  if (cached.cells_for_goals == 0 || worst > target.accuracy)
    cached.cells_for_goals = cached.generated().mesh.cells.size();
  accuracy_.probes = judge_probes(cached.generated(), point_.probes, wanted_.fields().wanted_samples(),
                                  {target.accuracy, target.aim, cached.cells_for_goals});
  return worst;
}

std::vector<RefinementMark> DrawingProblem::mark(const ErrorTarget& target) {
  const PhaseTimer timer(Phase::error_estimation);
  const GeneratedNetwork& generated = meshes_.present().generated();
  std::vector<RefinementMark> marks = accuracy_.probes.marks;
  if (const double worst = accuracy_.estimate.worst_goal; worst > target.accuracy)
    std::ranges::copy(plan_refinement(generated, measured_->indicators, worst / target.aim), std::back_inserter(marks));
  if (options_.for_picture) std::ranges::copy(refinement_for_picture(generated, target.aim), std::back_inserter(marks));
  return marks;
}

bool DrawingProblem::refine(std::span<const RefinementMark> marks) {
  return meshes_.present().refine(marks, vertices_for_loops(options_.max_loops));
}

bool DrawingProblem::remesh_if_worn_out(double excess) {
  if (!meshes_.is_worn_out(excess)) return false;
  meshes_.renew(point_.parameters);
  return true;
}

void DrawingProblem::accept_mesh() {
  meshes_.note_size();
  remember_estimate();
}

void DrawingProblem::remember_estimate() {
  const PhaseTimer timer(Phase::error_estimation);
  CachedMesh& cached = meshes_.present();
  cached.errors.add(cached.generated(), accuracy_.goals, *measured_);
}

}  // namespace emnet
