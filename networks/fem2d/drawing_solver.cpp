#include "networks/fem2d/drawing_solver.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/core/limits.hpp"
#include "base/core/profile.hpp"
#include "networks/drawing/curve_warnings.hpp"
#include "networks/fem2d/drawing_warnings.hpp"
#include "networks/fem2d/mesh_field.hpp"
#include "networks/fem2d/pre_refinement.hpp"

namespace emnet {
namespace {

/// The fraction of the accuracy that a mesh is refined to if it is to serve further points.
constexpr double margin_for_more_points = 0.7;

}  // namespace

DrawingSolver::DrawingSolver(std::shared_ptr<const Model> model, SolveOptions options)
    : model_(std::move(model)),
      options_(std::move(options)),
      meshes_(*model_, options_.pre_refinement_points,
              vertices_for_loops(std::max<size_t>(options_.max_loops, limits::first_loops))),
      probe_reader_(*model_, options_.probes, options_.field_points),
      is_sweep_(!options_.pre_refinement_points.empty()),
      expects_more_points_(is_sweep_) {
  point_.currents.resize(model_->coils().size());
  const bool has_probes = !probe_reader_.is_empty() || model_->root().at("geometry").find("applied_field") != nullptr;
  if (options_.method == Method::newton && !options_.tolerance)
    options_.tolerance = default_newton_tolerance(options_.accuracy, has_probes);
}

std::shared_ptr<const ResultLayout> DrawingSolver::layout_at(std::span<const Setting> settings) {
  model_->parameters().evaluate(settings, {}, point_.parameters);
  if (!layouts_reader_ || !layouts_reader_->fits(point_.parameters))
    layouts_reader_.emplace(*model_, point_.parameters);
  point_.probes = probe_reader_.read(point_.parameters);
  update_layout(layouts_reader_->drawing());
  return results_.layout;
}

void DrawingSolver::update_layout(const Drawing& drawing) {
  if (packer_ && packer_->fits(drawing, point_.probes)) return;
  packer_.emplace(*model_, options_, drawing, point_.probes);
  results_.layout = packer_->layout();
  results_.values.resize(results_.layout->names().size());
}

/// The far boundary follows the probes, as far as the mesher's arithmetic allows.
void DrawingSolver::read_probes() {
  constexpr double farthest_probe = 1e4;  // in radii of the drawing
  point_.probes = probe_reader_.read(point_.parameters);
  if (point_.probes.empty()) return;
  if (!layouts_reader_ || !layouts_reader_->fits(point_.parameters))
    layouts_reader_.emplace(*model_, point_.parameters);
  const Drawing& drawing = layouts_reader_->drawing();
  for (const Probe& probe : point_.probes) {
    const auto is_near = [&](const Probe::Sample& sample) {
      return drawing.box.contains(sample.at, farthest_probe * drawing.radius());
    };
    if (std::ranges::all_of(probe.samples, is_near)) continue;
    throw InputError(probe.where, fmt::format("the probe '{}' reaches too far from the drawing: over 10,000 times its "
                                              "size; check 'units'",
                                              probe.name));
  }
  meshes_.reach(box_of(point_.probes));
}

const Results& DrawingSolver::prepare(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::geometry);
  lacks_correction_ = false;
  model_->parameters().evaluate(settings, {}, point_.parameters);
  for (size_t c = 0; c < point_.currents.size(); ++c)
    point_.currents[c] = model_->coils()[c].current.evaluate(point_.parameters).value;
  point_.place.clear();
  for (const Setting& setting : settings) point_.place.push_back(setting.value);

  read_probes();
  meshes_.go_to(point_.parameters);
  const DrawnShape& shape = meshes_.present().shape();
  update_layout(shape.reader.drawing());
  results_.convergence = {};
  results_.failure.clear();
  results_.errors.clear();
  results_.warnings = shape.reader.warnings();
  results_.warnings.insert(results_.warnings.end(), shape.domain.warnings.begin(), shape.domain.warnings.end());
  std::ranges::copy(slips_.warnings_for(*model_, shape), std::back_inserter(results_.warnings));
  warn_of_net_current(shape.reader.drawing(), meshes_.present().generated().mesh, point_.currents, results_.warnings);
  return results_;
}

const GeneratedNetwork& DrawingSolver::generated() {
  GeneratedNetwork& generated = meshes_.present().generated();
  if (std::exchange(lacks_correction_, false)) generated.correct();
  return generated;
}

void DrawingSolver::take_convergence(const DrawingProblem& problem) {
  results_.convergence = problem.convergence();
  results_.failure = problem.failure();
  lacks_correction_ = results_.convergence.converged && !problem.is_corrected();
}

void DrawingSolver::fail_as_singular() {
  results_.convergence = {false, true, results_.convergence.iterations};
  results_.failure = explain_failure(results_.convergence, options_);
}

/// Solves the prepared point, and refines the mesh if its error is over `accuracy`. Nothing if a solve fails.
std::optional<PointAccuracy> DrawingSolver::solve_within(double accuracy) {
  DrawingProblem problem(meshes_, point_, *packer_, options_, is_sweep_);
  const double aim = (expects_more_points_ ? margin_for_more_points : 1) * options_.accuracy;
  const AdaptiveOutcome outcome = solve_adaptively(problem, {accuracy, aim});
  take_convergence(problem);
  if (outcome == AdaptiveOutcome::met || outcome == AdaptiveOutcome::stopped) return problem.accuracy();
  if (outcome == AdaptiveOutcome::no_estimate) fail_as_singular();
  meshes_.drop_present();
  return std::nullopt;
}

/// Each thread of a sweep does this alike, and so they all come to the same mesh.
void DrawingSolver::pre_refine(std::span<const Setting> first_point) {
  const std::vector<std::vector<Setting>> points = std::exchange(options_.pre_refinement_points, {});
  const auto is_served = [this](std::span<const Setting> settings) {
    std::vector<Dual> parameters;
    model_->parameters().evaluate(settings, {}, parameters);
    return meshes_.slides_to(parameters);
  };
  try {
    prepare(points.front());
    if (!is_served(first_point) || std::ranges::count_if(points, is_served) < 2) return;
    pre_refine_all(points, options_.accuracy, [&](std::span<const Setting> point) -> std::optional<PreRefined> {
      if (!is_served(point)) return std::nullopt;
      prepare(point);
      const std::optional<PointAccuracy> reached = solve_within(margin_for_more_points * options_.accuracy);
      if (!reached) return std::nullopt;
      return PreRefined{{point.begin(), point.end()}, reached->goals, reached->estimate};
    });
  } catch (const InputError&) {
    // The point will say what is wrong when its turn comes.
  }
}

const Results& DrawingSolver::solve(std::span<const Setting> settings) {
  const PhaseTimer timer(Phase::results);
  if (!options_.pre_refinement_points.empty()) pre_refine(settings);
  prepare(settings);
  const std::optional<PointAccuracy> reached = solve_within(options_.accuracy);
  expects_more_points_ = true;
  if (!reached) return results_;
  if (const double worst = reached->worst(); worst > options_.accuracy) {
    const bool at_limit = meshes_.present().vertex_count() >= vertices_for_loops(options_.max_loops);
    results_.failure =
        fmt::format("the accuracy of {:g}% is not reached: the estimate is {:.3g}% with {} loops, {}",
                    100 * options_.accuracy, 100 * worst, meshes_.present().generated().network.space().size(),
                    at_limit ? "at the size limit; raise --max-loops, or ask for less"
                             : "and refining no longer helps; ask for less");
  }
  store_results(*reached, true);
  return results_;
}

const Results& DrawingSolver::solve_to(double accuracy, std::span<const Setting> settings) {
  const double usual_accuracy = std::exchange(options_.accuracy, accuracy);
  const double usual_tolerance = options_.tolerance_or_default();
  options_.tolerance = std::min(
      usual_tolerance, accuracy < usual_accuracy ? default_newton_tolerance(accuracy, false) : usual_tolerance);
  const auto restore = [&] {
    options_.accuracy = usual_accuracy;
    options_.tolerance = usual_tolerance;
  };
  try {
    solve(settings);
  } catch (...) {
    restore();
    throw;
  }
  restore();
  return results_;
}

const Results* DrawingSolver::solve_on_same_mesh(std::span<const Setting> settings, bool in_full) {
  const PhaseTimer timer(Phase::results);
  model_->parameters().evaluate(settings, {}, point_.parameters);
  read_probes();
  if (!meshes_.follow(point_.parameters)) return nullptr;
  prepare(settings);
  DrawingProblem problem(meshes_, point_, *packer_, options_, is_sweep_);
  const bool is_solved = problem.solve();
  if (is_solved && in_full && !problem.extrapolate_estimate(options_.accuracy)) {
    problem.estimate({options_.accuracy, options_.accuracy});
    problem.remember_estimate();
  }
  take_convergence(problem);
  if (!is_solved) {
    CellNetwork& network = meshes_.present().generated().network;
    network.state().start_from(Loops::Zero(network.flux().size()));  // the fluxes may not be numbers
    return &results_;
  }
  const PointAccuracy& reached = problem.accuracy();
  if (!(reached.estimate.worst_goal <= options_.accuracy) || !reached.probes.marks.empty())
    results_.failure = "the mesh is too coarse for this point";
  store_results(reached, in_full);
  return &results_;
}

void DrawingSolver::store_results(const PointAccuracy& accuracy, bool in_full) {
  if (model_->slice()) accuracy_of_slice_ = accuracy;
  const bool is_regular = packer_->store_values(meshes_.present().generated(), accuracy, results_.values);
  if (in_full) {
    packer_->store_errors(meshes_.present(), accuracy, results_);
    store_fields();
  }
  if (!is_regular || !results_.layout->are_wanted_finite(results_.values)) fail_as_singular();
}

void DrawingSolver::store_fields() {
  const CachedMesh& cached = meshes_.present();
  if (packer_->fields().are_wanted()) {
    const std::vector<RegionField> fields = region_fields(generated());
    packer_->fields().store(generated(), fields, point_.probes, results_.values);
    warn_of_guessed_curves(cached.shape().reader, fields, results_.warnings);
  } else if (may_leave_its_curves(cached.shape().reader)) {
    warn_of_guessed_curves(cached.shape().reader, rough_region_fields(cached.generated()), results_.warnings);
  }
}

std::unique_ptr<const FieldView> DrawingSolver::field() {
  return field_of(generated(), place_bodies(*model_, point_.parameters));
}

std::string DrawingSolver::summary() const {
  if (meshes_.is_empty()) return {};
  const GeneratedNetwork& generated = meshes_.present().generated();
  const Drawing& drawing = meshes_.present().shape().reader.drawing();
  const auto copies = static_cast<long>(generated.mesh.domain.drawing.multiplicity());
  return fmt::format("{} region{} in {:.4g} by {:.4g} mm, {} cells, {} loops{}{}", drawing.regions.size(),
                     drawing.regions.size() == 1 ? "" : "s", drawing.box.x.width() * 1e3, drawing.box.y.width() * 1e3,
                     generated.mesh.cells.size(), generated.network.space().size(),
                     copies == 1 ? "" : fmt::format(" for 1/{} of the model, by symmetry", copies),
                     model_->is_skewed() && !model_->slice() ? ", in the middle of the skewed stack" : "");
}

}  // namespace emnet
