#include "networks/fem3d/solid_solver.hpp"

#include <fmt/core.h>
#include <tbb/info.h>

#include "base/core/profile.hpp"
#include "networks/drawing/curve_warnings.hpp"
#include "networks/fem3d/network_view.hpp"
#include "networks/fem3d/tilt_checks.hpp"

namespace emnet {
namespace {

/// The fraction of the accuracy that a mesh is refined to if it is to serve further points.
constexpr double margin_for_next_points = 0.75;
/// Newton's tolerance over the accuracy. Its last step is taken too. The second is for results that their adjoints
/// correct, which those of probes are not.
constexpr double newton_tolerance_per_accuracy = 0.1;
constexpr double corrected_tolerance_per_accuracy = 0.3;

/// Beyond the first, a new mesh is the better one. A mesh that must stay goes on to the second.
constexpr double usual_strain = 2.5;
constexpr double utmost_strain = 30;

std::string shortfall_of(const SolidProblem& problem, const SolidMesh& mesh, double accuracy) {
  using enum SolidMeshState::Growth;
  const double reached = 100 * problem.worst_error();
  return fmt::format(
      "the accuracy of {:g}% is not reached: the estimate is {:.3g}% with {} loops, {}", 100 * accuracy, reached,
      mesh.space().size(),
      problem.growth() == too_many_unknowns ? "at the size limit; raise --max-loops, or ask for less"
      : problem.growth() == too_little_memory
          ? fmt::format("and a finer mesh would not fit into the memory; --accuracy {:.2g}% fits", 1.1 * reached)
          : "and refining no longer helps; ask for less");
}

/// The stress is then summed along the very surface of the iron, up to its singular edges, and converges more slowly
/// than the estimate can see.
void warn_of_hairline_gaps(const SolidDomain& domain, const ResultLayout& layout, Warnings& warnings) {
  constexpr double thinnest = 1e-3;  // of the body's radius
  const Solid& solid = domain.blocks.solid;
  for (int body = 0; body < std::ssize(solid.places); ++body) {
    bool is_wanted = false;
    for (size_t k = 0; k < SolidForce::count; ++k) is_wanted = is_wanted || layout.wants(layout.force(body, k));
    if (!is_wanted || domain.morph.gap_of(body) >= thinnest * solid.box_of(body).half_diagonal()) continue;
    const BodyPlace& place = solid.plan.bodies[body];
    warnings.push_back(located(place.where, fmt::format("the gap at the body '{}' is under a thousandth of its radius, "
                                                        "so its force can be a few percent off, beyond the estimate",
                                                        place.name)));
  }
}

}  // namespace

SolidSolver::SolidSolver(std::shared_ptr<const Model> model, SolveOptions options)
    : model_(std::move(model)),
      options_(std::move(options)),
      threads_(options_.threads == 0 ? tbb::task_arena::automatic
                                     : std::min(options_.threads, tbb::info::default_concurrency())),
      probe_reader_(*model_, options_.probes, options_.field_points),
      is_tolerance_given_(options_.tolerance.has_value()),
      expects_more_points_(!options_.pre_refinement_points.empty()) {
  if (options_.method != Method::newton) throw InputError("a solid is solved by --method newton only");
  if (!options_.tolerance) options_.tolerance = newton_tolerance_per_accuracy * options_.accuracy;
}

void SolidSolver::read_point(std::span<const Setting> settings) {
  constexpr double farthest_probe = 1e3;  // in radii of the solid
  model_->parameters().evaluate(settings, {}, point_.parameters);
  point_.currents.clear();
  for (const Coil& coil : model_->coils()) point_.currents.push_back(coil.current.evaluate(point_.parameters).value);
  point_.places = place_bodies_in_space(*model_, point_.parameters);
  point_.probes = read_solid_probes(probe_reader_, *model_, point_.parameters);
  if (!reader_ || !reader_->fits(point_.parameters)) {
    needs_new_mesh_ = true;
    reader_.reset();
    reader_.emplace(*model_, point_.parameters);
  }
  const Box3 box = point_.probes.empty() ? Box3{} : reader_->solid().box();
  for (const SolidProbe& probe : point_.probes) {
    const Box3 own = box_of(std::span(&probe, 1));
    if (length(own.centre() - box.centre()) + own.half_diagonal() < farthest_probe * box.half_diagonal()) continue;
    throw InputError(
        probe.where,
        fmt::format("the probe '{}' reaches too far from the solid: over 1,000 times its size; check 'units'",
                    probe.name));
  }
  if (packer_ && packer_->fits(reader_->drawing(), point_.probes)) return;
  packer_.emplace(*model_, options_, reader_->drawing(), point_.probes);
  results_.layout = packer_->layout();
  results_.values.resize(results_.layout->names().size());
}

std::shared_ptr<const ResultLayout> SolidSolver::layout_at(std::span<const Setting> settings) {
  read_point(settings);
  return results_.layout;
}

bool SolidSolver::follow(double most_strain) {
  if (!state_ || needs_new_mesh_) return false;
  const SolidDomain& domain = state_->domain();
  const Blocks& blocks = domain.blocks;
  if (!blocks.reaches(box_of(point_.probes))) return false;
  std::vector<Isometry> moves = blocks.solid.moves_to(point_.places);
  if (moves == state_->mesh().shape().moves) return true;
  if (!can_morph_ || !blocks.symmetry.survives(moves, blocks.solid.box().half_diagonal())) return false;
  const PhaseTimer timer(Phase::meshing);
  BlockMorph::Shape shape = domain.morph.moved(std::move(moves));
  if (!(shape.strain <= most_strain * first_strain_)) return false;
  cells_before_morphing_ = std::min(cells_before_morphing_, state_->mesh().cell_count());
  state_->morph_to(std::move(shape));
  return true;
}

void SolidSolver::make_mesh() {
  const PhaseTimer timer(Phase::meshing);
  state_.reset();
  Solid solid = DrawingReader(*model_, point_.parameters).solid();
  solid.centre_tilted_bodies();
  std::vector<std::vector<Isometry>> moves{solid.moves_to(point_.places)};
  std::vector<Dual> parameters;
  for (const std::vector<Setting>& later : options_.pre_refinement_points) {
    try {
      model_->parameters().evaluate(later, {}, parameters);
      moves.push_back(solid.moves_to(place_bodies_in_space(*model_, parameters)));
    } catch (const InputError&) {
      // The point will say what is wrong when its turn comes.
    }
  }
  const SolidSymmetry symmetry = find_symmetry(solid, moves);
  const auto domain = std::make_shared<const SolidDomain>(std::move(solid), symmetry, box_of(point_.probes));
  BlockMorph::Shape shape = domain->morph.moved(moves[0]);
  check_tilts(*domain, shape);
  can_morph_ = can_morph(*domain);
  first_strain_ = shape.strain;
  cells_before_morphing_ = std::numeric_limits<int>::max() / 2;
  state_.emplace(domain, std::move(shape));
  needs_new_mesh_ = false;
}

void SolidSolver::start_results() {
  results_.convergence = {};
  results_.failure.clear();
  results_.errors.clear();
  results_.warnings = reader_->warnings();
}

const Results& SolidSolver::prepare(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::geometry);
  read_point(settings);
  // A mesh that has been refined for one position after another carries all their cells.
  const bool is_worn_out = state_ && state_->mesh().cell_count() > 2 * cells_before_morphing_;
  if (is_worn_out || !follow(usual_strain)) make_mesh();
  start_results();
  return results_;
}

bool SolidSolver::take_convergence(const SolidProblem& problem) {
  results_.convergence = problem.convergence();
  if (results_.convergence.converged) return true;
  results_.failure = explain_failure(results_.convergence, options_);
  return false;
}

const Results& SolidSolver::solve(std::span<const Setting> settings) {
  threads_.execute([&] { solve_and_refine(settings); });
  return results_;
}

void SolidSolver::solve_and_refine(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::results);
  prepare(settings);
  needs_new_mesh_ = true;  // a solve that fails or is cancelled leaves the mesh of no further use
  const bool is_corrected = !is_tolerance_given_ && packer_->wanted_samples().empty();
  const double tolerance =
      is_corrected ? corrected_tolerance_per_accuracy * options_.accuracy : options_.tolerance_or_default();
  SolidProblem problem(*state_, point_, *packer_, options_, tolerance, !options_.pre_refinement_points.empty());
  const double aim = (std::exchange(expects_more_points_, true) ? margin_for_next_points : 1) * options_.accuracy;
  const AdaptiveOutcome outcome = solve_adaptively(problem, {options_.accuracy, aim});
  if (!take_convergence(problem)) return;
  if (outcome == AdaptiveOutcome::no_estimate) return fail_as_singular();
  if (problem.worst_error() > options_.accuracy)
    results_.failure = shortfall_of(problem, state_->mesh(), options_.accuracy);
  store_results(problem, true);
  needs_new_mesh_ = false;
}

const Results* SolidSolver::solve_on_same_mesh(std::span<const Setting> settings, bool in_full) {
  const PhaseTimer timer(Phase::results);
  read_point(settings);
  if (!follow(utmost_strain)) return nullptr;
  threads_.execute([&] { solve_without_refining(in_full); });
  return &results_;
}

void SolidSolver::solve_without_refining(bool in_full) {
  start_results();
  state_->is_in_use = true;
  SolidProblem problem(*state_, point_, *packer_, options_, options_.tolerance_or_default(), true);
  if (problem.solve() && in_full && !(problem.estimate({options_.accuracy, options_.accuracy}) <= options_.accuracy))
    results_.failure = "the mesh is too coarse for this point";
  if (take_convergence(problem)) {
    store_results(problem, in_full);
  } else {
    state_->network().start_cold();
  }
}

void SolidSolver::store_results(SolidProblem& problem, bool in_full) {
  const SolidNetwork& network = state_->network();
  const bool is_regular = problem.store_values(results_.values);
  if (in_full) {
    results_.errors = problem.errors();
    warn_of_hairline_gaps(state_->domain(), *results_.layout, results_.warnings);
    constexpr size_t spread = 1'000'003;  // two meshes hardly agree in both counts
    results_.mesh = spread * state_->mesh().cell_count() + state_->mesh().space().size();
    packer_->store_probes(network, point_.probes, results_.values);
  }
  if (in_full && (packer_->wants_regions() || may_leave_its_curves(*reader_))) {
    const std::vector<RegionField> fields = region_fields(network);
    packer_->store_regions(fields, results_.values);
    warn_of_guessed_curves(*reader_, fields, results_.warnings);
  }
  if (!is_regular || !results_.layout->are_wanted_finite(results_.values)) fail_as_singular();
}

void SolidSolver::fail_as_singular() {
  results_.convergence = {false, true, results_.convergence.iterations};
  results_.failure = explain_failure(results_.convergence, options_);
}

std::unique_ptr<SolidView> SolidSolver::solid_view() { return view_of(state_->network()); }

std::string SolidSolver::summary() const {
  if (!state_) return {};
  const Solid& solid = state_->domain().blocks.solid;
  const Box3 box = solid.box();
  const size_t parts = solid.plan.regions.size() + solid.windings.size();
  const size_t copies = state_->domain().images.size();
  return fmt::format("{} region{} in {:.4g} by {:.4g} by {:.4g} mm, {} cells, {} loops{}", parts, parts == 1 ? "" : "s",
                     box.along[0].width() * 1e3, box.along[1].width() * 1e3, box.along[2].width() * 1e3,
                     state_->mesh().cell_count(), state_->mesh().space().size(),
                     copies == 1 ? "" : fmt::format(" for 1/{} of the model, by symmetry", copies));
}

}  // namespace emnet
