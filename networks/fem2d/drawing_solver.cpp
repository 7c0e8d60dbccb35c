#include "networks/fem2d/drawing_solver.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/core/limits.hpp"
#include "base/core/warnings.hpp"
#include "elements/fem2d/cell_relaxation.hpp"
#include "elements/fem2d/point_errors.hpp"
#include "networks/fem2d/mesh_field.hpp"
#include "networks/fem2d/pre_refinement.hpp"

namespace emnet {
namespace {

/// A loop at each vertex, and on each of the three sides that a vertex has on average.
constexpr size_t loops_per_vertex = network_order * network_order;

/// The share of the accuracy that a network is refined to if it is to serve further points.
constexpr double margin_for_more_points = 0.7;

/// Newton's tolerance over the accuracy. Its last step is taken too, which leaves about a fiftieth of the accuracy.
constexpr double tolerance_per_accuracy = 0.04;

/// The tiny cells round a probe hold next to no energy, above all on the axis, and so converge last. So do a small
/// body, and a whole drawing beside the far space of an applied field.
constexpr double tolerance_for_weak_results = 1e-8;

/// In Newton's tolerances: how far the fluxes may have moved from where the tangent was taken, for it to give the
/// incremental inductances.
constexpr double most_drift = 2.5;

}  // namespace

DrawingSolver::DrawingSolver(std::shared_ptr<const Model> model, SolveOptions options)
    : model_(std::move(model)),
      options_(std::move(options)),
      meshes_(*model_, options_.pre_refinement_points,
              std::max<size_t>(options_.max_loops, limits::first_loops) / loops_per_vertex),
      probe_reader_(*model_, options_.probes, options_.field_points),
      is_sweep_(!options_.pre_refinement_points.empty()),
      expects_more_points_(is_sweep_),
      currents_(model_->coils().size()) {
  response_.resize(currents_.size());
  const bool has_probes = !probe_reader_.is_empty() || model_->root().at("geometry").find("applied_field") != nullptr;
  if (options_.method == Method::newton && !options_.tolerance)
    options_.tolerance = has_probes ? tolerance_for_weak_results : options_.accuracy * tolerance_per_accuracy;
}

std::shared_ptr<const ResultLayout> DrawingSolver::layout_at(std::span<const Setting> settings) {
  model_->parameters().evaluate(settings, {}, parameters_);
  if (!layouts_reader_ || !layouts_reader_->fits(parameters_)) layouts_reader_.emplace(*model_, parameters_);
  probes_ = probe_reader_.read(parameters_);
  update_layout(layouts_reader_->drawing());
  return results_.layout;
}

void DrawingSolver::update_layout(const Drawing& drawing) {
  Naming naming;
  for (const Region& region : drawing.regions) naming.emplace_back(region.name, region.magnet ? 1 : 0);
  for (const Probe& probe : probes_) naming.emplace_back(probe.name, probe.samples.size());
  if (results_.layout && naming == naming_) return;
  naming_ = std::move(naming);
  auto layout = std::make_shared<ResultLayout>(*model_, options_.only);
  layout->add({"accuracy", "estimate"}, "");
  layout->add({"accuracy", "loops"}, count_unit);
  layout->add({"accuracy", "cells"}, count_unit);
  layout->add({"accuracy", "flux_linkage_error"}, "Wb");
  layout->add({"accuracy", "force_error"}, "N");
  layout->add({"accuracy", "torque_error"}, "N m");
  field_results_.emplace(drawing, probes_, options_, *layout);
  results_.values.resize(layout->names().size());
  results_.layout = std::move(layout);
}

/// The far boundary follows the probes, as far as the mesher's arithmetic allows.
void DrawingSolver::read_probes() {
  constexpr double farthest_probe = 1e4;  // in radii of the drawing
  probes_ = probe_reader_.read(parameters_);
  if (probes_.empty()) return;
  if (!layouts_reader_ || !layouts_reader_->fits(parameters_)) layouts_reader_.emplace(*model_, parameters_);
  const Drawing& drawing = layouts_reader_->drawing();
  for (const Probe& probe : probes_) {
    const auto is_near = [&](const Probe::Sample& sample) {
      return drawing.box.contains(sample.at, farthest_probe * drawing.radius());
    };
    if (std::ranges::all_of(probe.samples, is_near)) continue;
    throw InputError(probe.where, fmt::format("the probe '{}' reaches too far from the drawing: over 10,000 times its "
                                              "size; check 'units'",
                                              probe.name));
  }
  meshes_.reach(box_of(probes_));
}

const Results& DrawingSolver::prepare(std::span<const Setting> settings) {
  lacks_correction_ = false;
  model_->parameters().evaluate(settings, {}, parameters_);
  for (size_t c = 0; c < currents_.size(); ++c) currents_[c] = model_->coils()[c].current.evaluate(parameters_).value;
  place_.clear();
  for (const Setting& setting : settings) place_.push_back(setting.value);

  read_probes();
  meshes_.go_to(parameters_);
  const DrawnShape& shape = meshes_.present().shape();
  update_layout(shape.reader.drawing());
  results_.convergence = {};
  results_.failure.clear();
  results_.errors.clear();
  probe_accuracy_ = {};
  results_.warnings = shape.reader.warnings();
  results_.warnings.insert(results_.warnings.end(), shape.domain.warnings.begin(), shape.domain.warnings.end());
  std::ranges::copy(slips_.warnings_for(*model_, shape), std::back_inserter(results_.warnings));
  warn_of_net_current();
  return results_;
}

const GeneratedNetwork& DrawingSolver::generated() {
  GeneratedNetwork& generated = meshes_.present().generated();
  if (std::exchange(lacks_correction_, false)) generated.correct();
  return generated;
}

void DrawingSolver::warn_of_net_current() {
  const Drawing& drawing = meshes_.present().shape().reader.drawing();
  // A flux-tight wall is a perfect conductor, and the next antiperiodic section reverses every current.
  if (drawing.walls.has(Wall::Kind::flux_tight) || drawing.walls.has(Wall::Kind::antiperiodic)) return;
  double net = 0;
  double gross = 0;
  for (const Region& region : drawing.regions) {
    if (region.coil == no_coil) continue;
    net += region.turns * currents_[region.coil];
    gross += std::abs(region.turns * currents_[region.coil]);
  }
  if ((drawing.axisymmetric && !meshes_.present().generated().mesh.is_floating) || std::abs(net) <= 1e-6 * gross)
    return;
  results_.warnings.push_back(
      located(drawing.where,
              "the coil currents do not sum to zero, so that flux linkage and co-energy depend on where "
              "they return, which is taken to be the far boundary; draw each coil's return side"));
}

bool DrawingSolver::converge() {
  CachedMesh& cached = meshes_.present();
  GeneratedNetwork& generated = cached.generated();
  CellNetwork& network = generated.network;
  const bool saturates = generated.mesh.saturating_count > 0;
  if (const std::optional<Loops> predicted = cached.history.predict(place_)) network.start_from(*predicted);
  generated.load(meshes_.offsets(), currents_);

  const bool has_weak_body = std::ranges::any_of(cached.force_formulas, &ForceFormula::is_interaction);
  const double tolerance = has_weak_body && options_.method == Method::newton
                               ? std::min(options_.tolerance_or_default(), tolerance_for_weak_results)
                               : options_.tolerance_or_default();
  const int limit = options_.max_iterations_or_default();
  const int before = results_.convergence.iterations;
  results_.convergence =
      options_.method == Method::newton
          ? minimize_energy(network, tolerance, limit, options_.watch, network.approach(limit, options_.watch))
          : relax_permeabilities(network, tolerance, limit, options_.watch);
  if (!results_.convergence.converged) results_.failure = explain_failure(results_.convergence, options_);
  results_.convergence.iterations += before;
  if (!results_.convergence.converged) return false;

  if (saturates) cached.history.add(place_, network.flux());
  generated.is_probed = options_.for_picture || !field_results_->wanted_samples().empty();
  if (generated.find_forces(cached.force_formulas)) {
    cached.errors.clear();
    if (!has_weak_body && options_.method == Method::newton) return converge();  // to the tighter tolerance
  }
  goals_ = goals_of(generated);
  const auto is_wanted = [this](const Goal& goal) { return wants(goal); };
  if (std::ranges::any_of(goals_, is_wanted)) std::erase_if(goals_, std::not_fn(is_wanted));
  return true;
}

size_t DrawingSolver::result_of(const Goal& goal) const {
  return goal.kind == Goal::linkage ? ResultLayout::flux_linkage(goal.owner)
                                    : results_.layout->force(goal.owner, goal.axis);
}

bool DrawingSolver::wants(const Goal& goal) const {
  const ResultLayout& layout = *results_.layout;
  return layout.wants(result_of(goal)) || layout.wants(layout.common_count() + first_absolute_error + goal.kind) ||
         (goal.kind == Goal::linkage && layout.wants_coil_response());
}

void DrawingSolver::fail_as_singular() {
  results_.convergence = {false, true, results_.convergence.iterations};
  results_.failure = explain_failure(results_.convergence, options_);
}

size_t DrawingSolver::most_vertices() const { return options_.max_loops / loops_per_vertex; }

bool DrawingSolver::has_moved() const {
  return meshes_.present().is_morphed ||
         std::ranges::any_of(meshes_.offsets(), [](double offset) { return offset != 0; });
}

/// Along a very thin gap, a network that serves every position is far larger than one made for the present position.
/// `excess` is the estimate over the accuracy.
bool DrawingSolver::is_worn_out(double excess) const {
  constexpr double most_excess = 20;
  const CachedMesh& cached = meshes_.present();
  const size_t most_growth = cached.is_morphed ? 2 : 4;
  return has_moved() && (excess > most_excess ||
                         (excess > 1 && cached.generated().mesh.cells.size() > most_growth * cached.first_cell_count));
}

/// The errors of the goals and, in `probe_accuracy_`, of the probes.
MeasuredError DrawingSolver::measure(double accuracy, double aim) {
  CachedMesh& cached = meshes_.present();
  // Along a curve, a force that passes through zero is judged against the curve.
  MeasuredError measured =
      measure_error(cached.generated(), goals_, {aim, results_.layout->wants_coil_response(), !is_sweep_});
  if (!std::isfinite(measured.estimate.worst_goal)) return measured;
  if (cached.cells_for_goals == 0 || measured.estimate.worst_goal > accuracy)
    cached.cells_for_goals = cached.generated().mesh.cells.size();
  probe_accuracy_ = judge_probes(cached.generated(), probes_, field_results_->wanted_samples(),
                                 {accuracy, aim, cached.cells_for_goals});
  return measured;
}

std::vector<Mesher::Request> DrawingSolver::refinement_for(const MeasuredError& measured, double accuracy, double aim) {
  const GeneratedNetwork& generated = meshes_.present().generated();
  std::vector<Mesher::Request> requests = probe_accuracy_.requests;
  if (const double worst = measured.estimate.worst_goal; worst > accuracy)
    std::ranges::copy(plan_refinement(generated, measured.indicators, worst / aim), std::back_inserter(requests));
  if (options_.for_picture) std::ranges::copy(refinement_for_picture(generated, aim), std::back_inserter(requests));
  return requests;
}

/// Nothing if the error must be measured: for probes and pictures, far from all measured points, or over `accuracy`.
std::optional<ErrorEstimate> DrawingSolver::extrapolated_estimate(double accuracy) {
  CachedMesh& cached = meshes_.present();
  if (cached.generated().is_probed) return std::nullopt;
  std::optional<ErrorEstimate> estimate = cached.errors.extrapolate_to(cached.generated(), goals_);
  const bool is_corrected =
      estimate && estimate->worst_goal <= accuracy && field_results_->are_wanted_in(*results_.layout);
  if (is_corrected) estimate = check_extrapolated(cached.generated(), goals_, *estimate);
  if (!estimate || !(estimate->worst_goal <= accuracy)) return std::nullopt;
  lacks_correction_ = !is_corrected;
  return estimate;
}

/// Measures the error of a solved network, and refines and solves in turn while it is over `accuracy`.
std::optional<ErrorEstimate> DrawingSolver::refine_within(double accuracy) {
  constexpr int most_rounds = 40;
  const double aim = (expects_more_points_ ? margin_for_more_points : 1) * options_.accuracy;
  for (int round = 1;; ++round) {
    CachedMesh& cached = meshes_.present();
    if (round > 1 || cached.first_cell_count == 0) accuracy = aim;
    const MeasuredError measured = measure(accuracy, aim);
    const ErrorEstimate& estimate = measured.estimate;
    if (!std::isfinite(estimate.worst_goal)) {
      fail_as_singular();
      return std::nullopt;
    }
    if (is_worn_out(estimate.worst_goal / accuracy)) {
      meshes_.renew(parameters_);
    } else {
      const std::vector<Mesher::Request> requests = refinement_for(measured, accuracy, aim);
      if (requests.empty() || round >= most_rounds || !cached.refine(requests, most_vertices())) {
        if (cached.first_cell_count == 0 || !has_moved())
          cached.first_cell_count = cached.generated().mesh.cells.size();
        cached.errors.add(cached.generated(), goals_, measured);
        return estimate;
      }
    }
    if (!converge()) return std::nullopt;
  }
}

/// Returns the last estimate, or nothing if a solution fails.
std::optional<ErrorEstimate> DrawingSolver::solve_within(double accuracy) {
  std::optional<ErrorEstimate> estimate;
  if (converge()) {
    estimate = extrapolated_estimate(accuracy);
    if (!estimate) estimate = refine_within(accuracy);
  }
  if (!estimate) meshes_.drop_present();
  return estimate;
}

/// Each thread of a sweep does this alike, and so they all come to the same network.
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
      const std::optional<ErrorEstimate> estimate = solve_within(margin_for_more_points * options_.accuracy);
      if (!estimate) return std::nullopt;
      return PreRefined{{point.begin(), point.end()}, goals_, *estimate};
    });
  } catch (const InputError&) {
    // The point will say what is wrong when its turn comes.
  }
}

const Results& DrawingSolver::solve(std::span<const Setting> settings) {
  if (!options_.pre_refinement_points.empty()) pre_refine(settings);
  prepare(settings);
  const std::optional<ErrorEstimate> estimate = solve_within(options_.accuracy);
  expects_more_points_ = true;
  if (!estimate) return results_;
  if (const double worst = std::max(estimate->worst, probe_accuracy_.worst); worst > options_.accuracy) {
    const bool at_limit = meshes_.present().vertex_count() >= most_vertices();
    results_.failure =
        fmt::format("the accuracy of {:g}% is not reached: the estimate is {:.3g}% with {} loops, {}",
                    100 * options_.accuracy, 100 * worst, meshes_.present().generated().network.space().size(),
                    at_limit ? "at the size limit; raise --max-loops, or ask for less"
                             : "and refining no longer helps; ask for less");
  }
  store_results(*estimate);
  return results_;
}

const Results* DrawingSolver::solve_on_same_mesh(std::span<const Setting> settings, bool in_full) {
  model_->parameters().evaluate(settings, {}, parameters_);
  read_probes();
  if (!meshes_.follow(parameters_)) return nullptr;
  prepare(settings);
  CachedMesh& cached = meshes_.present();
  if (!converge()) {
    CellNetwork& network = cached.generated().network;
    network.start_from(Loops::Zero(network.flux().size()));  // the fluxes may not be numbers
    return &results_;
  }
  if (!in_full) {
    store_results(ErrorEstimate({}, {}, 0), false);
    return &results_;
  }
  std::optional<ErrorEstimate> estimate = extrapolated_estimate(options_.accuracy);
  if (!estimate) {
    const MeasuredError measured = measure(options_.accuracy, options_.accuracy);
    cached.errors.add(cached.generated(), goals_, measured);
    estimate = measured.estimate;
  }
  if (!(estimate->worst_goal <= options_.accuracy) || !probe_accuracy_.requests.empty()) {
    results_.failure = "the mesh is too coarse for this point";
  }
  store_results(*estimate);
  return &results_;
}

void DrawingSolver::store_results(const ErrorEstimate& estimate, bool with_fields) {
  const ResultLayout& layout = *results_.layout;
  std::vector<double>& values = results_.values;
  GeneratedNetwork& generated = meshes_.present().generated();
  CellNetwork& network = generated.network;
  values[ResultLayout::coenergy] = network.coenergy();
  for (size_t c = 0; c < currents_.size(); ++c) {
    values[ResultLayout::current(c)] = currents_[c];
    values[ResultLayout::flux_linkage(c)] = network.space().windings()[c].dot(network.flux());
  }
  for (size_t body = 0; body < generated.forces.size(); ++body) {
    std::ranges::copy(generated.force_on(body).net, values.data() + layout.force(body, 0));
  }
  values[layout.common_count() + estimate_result] = std::max(estimate.worst, probe_accuracy_.worst);
  values[layout.common_count() + loops_result] = network.space().size();
  values[layout.common_count() + cells_result] = static_cast<double>(generated.mesh.cells.size());
  std::ranges::copy(estimate.absolute, values.data() + layout.common_count() + first_absolute_error);

  const bool responded =
      !layout.wants_coil_response() ||
      (network.linearize(most_drift * options_.tolerance_or_default()) && network.find_coil_response(response_));
  layout.store(response_, values);
  if (with_fields) {
    store_errors(estimate);
    store_fields();
  }
  const auto is_finite_at = [&](size_t index) { return std::isfinite(values[index]); };
  if (!responded || !std::ranges::all_of(layout.wanted(), is_finite_at)) fail_as_singular();
}

void DrawingSolver::store_errors(const ErrorEstimate& estimate) {
  const double weak_share = std::max(0.05, 2 * options_.accuracy);
  const double coenergy = std::abs(results_.values[ResultLayout::coenergy]);
  results_.errors = {{ResultLayout::coenergy, estimate.of_coenergy * coenergy, coenergy, false}};
  for (size_t k = 0; k < goals_.size(); ++k) {
    const Goal& goal = goals_[k];
    const double error = estimate.of_gross[k] * goal.gross;
    results_.errors.push_back(
        {result_of(goal), error, goal.scale,
         error > std::abs(goal.value) || error > weak_share * std::max(std::abs(goal.value), goal.own_size)});
  }
  results_.errors.insert(results_.errors.end(), probe_accuracy_.weak.begin(), probe_accuracy_.weak.end());
  const CachedMesh& cached = meshes_.present();
  constexpr size_t spread = 1'000'003;  // two meshes hardly agree in both counts
  results_.mesh = (cached.generated().mesh.cells.size() * spread + cached.generated().network.space().size()) * spread +
                  std::ranges::count(cached.force_formulas, true, &ForceFormula::is_interaction);
}

void DrawingSolver::store_fields() {
  const std::vector<Material>& materials = meshes_.present().shape().domain.drawing.materials;
  const auto may_be_guessed = [](const Material& material) {
    return material.coercivity > 0 ||
           (material.curve && material.curve->is_guessed_at(std::numeric_limits<double>::max()));
  };
  if (field_results_->are_wanted_in(*results_.layout)) {
    const std::vector<RegionField> fields = region_fields(generated());
    field_results_->store(generated(), fields, probes_, results_.values);
    warn_of_guessed_curves(fields);
  } else if (std::ranges::any_of(materials, may_be_guessed)) {
    warn_of_guessed_curves(rough_region_fields(meshes_.present().generated()));
  }
}

void DrawingSolver::warn_of_guessed_curves(const std::vector<RegionField>& fields) {
  const DrawnShape& shape = meshes_.present().shape();
  const Drawing& drawing = shape.reader.drawing();
  for (size_t r = 0; r < fields.size(); ++r) {
    const Region& region = drawing.regions[r];
    const BhCurve* curve = drawing.materials[region.material].curve.get();
    if (curve == nullptr || fields[r].volume == 0) continue;
    // B has no limit at a magnet's corners, so its working point counts.
    if (region.magnet && fields[r].along_b < 0) {
      warn_once(results_.warnings,
                located(region.where, region.described() + " is driven past its coercivity, where a drawing continues "
                                                           "the demagnetization curve by its mirror image"));
    } else if (curve->is_guessed_at(region.magnet ? fields[r].along_b : fields[r].peak_b)) {
      warn_once(results_.warnings, shape.reader.materials()[region.material].past_table_warning(*curve));
    }
  }
}

std::unique_ptr<const FieldView> DrawingSolver::field() {
  return field_of(generated(), place_bodies(*model_, parameters_));
}

std::string DrawingSolver::summary() const {
  if (meshes_.is_empty()) return {};
  const GeneratedNetwork& generated = meshes_.present().generated();
  const Drawing& drawing = meshes_.present().shape().reader.drawing();
  const auto copies = static_cast<long>(generated.mesh.domain.drawing.multiplicity());
  return fmt::format("{} region{} in {:.4g} by {:.4g} mm, {} cells, {} loops{}", drawing.regions.size(),
                     drawing.regions.size() == 1 ? "" : "s", drawing.box.x.width() * 1e3, drawing.box.y.width() * 1e3,
                     generated.mesh.cells.size(), generated.network.space().size(),
                     copies == 1 ? "" : fmt::format(" for 1/{} of it", copies));
}

}  // namespace emnet
