#include "drawn/drawing_solver.hpp"

#include <fmt/core.h>

#include <utility>

namespace emnet {
namespace {

/// A loop at each vertex, and on each of the three sides that a vertex has on average.
constexpr size_t loops_per_vertex = network_order * network_order;

/// In radii of the drawing: a mover that has gone farther has left the part of its strip that is worth keeping.
constexpr double longest_slide = 4;

/// The share of the accuracy that rehearsed points must reach, so that those between them reach the whole.
constexpr double rehearsal_margin = 0.7;

}  // namespace

DrawingSolver::DrawingSolver(std::shared_ptr<const Model> model, SolveOptions options)
    : model_(std::move(model)), options_(std::move(options)), currents_(model_->coils().size()) {
  response_.resize(currents_.size());
  if (options_.method == Method::newton && !options_.tolerance) options_.tolerance = options_.accuracy * 1e-3;
}

std::shared_ptr<const ResultLayout> DrawingSolver::layout_at(std::span<const Setting> settings) {
  model_->parameters().evaluate(settings, {}, parameters_);
  if (!reader_ || !reader_->fits(parameters_)) {
    generated_.reset();
    reader_ = std::make_unique<DrawingReader>(*model_, parameters_);
  }
  probes_ = read_probes(*model_, parameters_);
  update_layout();
  return results_.layout;
}

void DrawingSolver::update_layout() {
  Naming naming;
  for (const Region& region : reader_->drawing().regions) naming.emplace_back(region.name, region.magnet ? 1 : 0);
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
  field_results_.emplace(reader_->drawing(), probes_, *layout);
  results_.values.resize(layout->names().size());
  results_.layout = std::move(layout);
}

void DrawingSolver::generate() {
  generated_.reset();
  reader_ = std::make_unique<DrawingReader>(*model_, parameters_);
  domain_ = std::make_unique<Domain>(reader_->drawing());
  mesher_ = std::make_unique<Mesher>(*domain_);
  generated_ = std::make_unique<GeneratedNetwork>(*mesher_);
  offsets_.assign(domain_->sliding.bodies.size(), 0);
  unslid_cells_ = generated_->mesh.cells.size();
}

/// The zones' offsets at that point; nothing if the present network cannot serve there.
std::optional<std::vector<double>> DrawingSolver::slide_to(std::span<const Dual> parameters) const {
  if (!generated_ || !reader_->fits(parameters)) return std::nullopt;
  const Sliding& sliding = domain_->sliding;
  auto offsets = sliding.offsets(domain_->drawing.bodies, place_bodies(*model_, parameters));
  const auto is_too_far = [&](double offset) { return std::abs(offset) > longest_slide * domain_->drawing.radius(); };
  if (offsets && !sliding.turns && std::ranges::any_of(*offsets, is_too_far)) return std::nullopt;
  return offsets;
}

const Results& DrawingSolver::prepare(std::span<const Setting> settings) {
  layout_at(settings);
  for (size_t c = 0; c < currents_.size(); ++c) currents_[c] = model_->coils()[c].current.evaluate(parameters_).value;

  if (std::optional<std::vector<double>> slid = slide_to(parameters_)) {
    offsets_ = std::move(*slid);
  } else {
    generate();
  }
  results_.convergence = {};
  results_.failure.clear();
  results_.warnings = reader_->warnings();
  results_.warnings.insert(results_.warnings.end(), domain_->warnings.begin(), domain_->warnings.end());
  warn_of_net_current();
  return results_;
}

void DrawingSolver::warn_of_net_current() {
  const Drawing& drawing = domain_->drawing;
  double net = 0;
  double gross = 0;
  for (const Region& region : drawing.regions) {
    if (region.coil == no_coil) continue;
    net += region.turns * currents_[region.coil];
    gross += std::abs(region.turns * currents_[region.coil]);
  }
  if (drawing.axisymmetric || std::abs(net) <= 1e-6 * gross) return;
  results_.warnings.push_back(
      located(drawing.where,
              "the coil currents do not sum to zero, so that flux linkage and co-energy depend on where "
              "they return, which is taken to be the far boundary; draw each coil's return side"));
}

bool DrawingSolver::converge() {
  generated_->load(offsets_, currents_);
  CellNetwork& network = generated_->network;
  const double tolerance = options_.tolerance_or_default();
  const int limit = options_.max_iterations_or_default();
  const int before = results_.convergence.iterations;
  results_.convergence = options_.method == Method::newton
                             ? minimize_energy(network, tolerance, limit, options_.watch)
                             : iterate_permeability(network.secant_network(), tolerance, limit, options_.watch);
  if (!results_.convergence.converged) results_.failure = explain_failure(results_.convergence, options_);
  results_.convergence.iterations += before;
  if (results_.convergence.converged && !network.linearize(false)) fail_as_singular();
  return results_.convergence.converged;
}

void DrawingSolver::fail_as_singular() {
  results_.convergence = {false, true, results_.convergence.iterations};
  results_.failure = explain_failure(results_.convergence, options_);
}

size_t DrawingSolver::most_vertices() const { return options_.max_loops / loops_per_vertex; }

/// False if the network cannot grow.
bool DrawingSolver::refine(const std::vector<Mesher::Request>& requests) {
  const size_t vertices = mesher_->triangulation().points().size();
  mesher_->refine(requests, most_vertices());
  if (mesher_->triangulation().points().size() == vertices) return false;
  auto finer = std::make_unique<GeneratedNetwork>(*mesher_);
  finer->start_from(*generated_);
  generated_ = std::move(finer);
  return true;
}

bool DrawingSolver::has_slid() const {
  return std::ranges::any_of(offsets_, [](double offset) { return offset != 0; });
}

/// Along a very thin gap, a network that serves every position is far larger than one made for the present position.
/// `excess` is the estimate over the accuracy.
bool DrawingSolver::is_worn_out(double excess) const {
  constexpr double most_excess = 20;
  constexpr size_t most_growth = 4;
  return has_slid() &&
         (excess > most_excess || (excess > 1 && generated_->mesh.cells.size() > most_growth * unslid_cells_));
}

/// Solves and refines in turn. Returns the last estimate, or nothing if a solution fails.
std::optional<ErrorEstimate> DrawingSolver::refine_to(double accuracy) {
  constexpr int most_rounds = 40;
  for (int round = 1; converge(); ++round) {
    ErrorEstimate estimate = estimate_error(*generated_, accuracy);
    if (!std::isfinite(estimate.worst_goal)) {
      fail_as_singular();
      break;
    }
    if (is_worn_out(estimate.worst_goal / accuracy)) {
      generate();
      continue;
    }
    std::vector<Mesher::Request> requests = refinement_for_probes(*generated_, probes_, accuracy);
    if (estimate.worst_goal > accuracy) {
      std::ranges::copy(plan_refinement(generated_->mesh, estimate, accuracy), std::back_inserter(requests));
    }
    if (!requests.empty() && round < most_rounds && refine(requests)) continue;
    if (!has_slid()) unslid_cells_ = generated_->mesh.cells.size();
    return estimate;
  }
  generated_.reset();
  return std::nullopt;
}

/// Each thread of a sweep does this alike, and so they all come to the same network.
void DrawingSolver::rehearse(std::span<const Setting> first_point) {
  const std::vector<std::vector<Setting>> points = std::exchange(options_.rehearsal, {});
  const auto is_served = [this](std::span<const Setting> settings) {
    std::vector<Dual> parameters;
    model_->parameters().evaluate(settings, {}, parameters);
    return slide_to(parameters).has_value();
  };
  try {
    generated_.reset();
    prepare(points.front());
    if (!is_served(first_point) || std::ranges::count_if(points, is_served) < 2) return;
    for (const std::vector<Setting>& point : points) {
      if (!is_served(point)) continue;
      prepare(point);
      refine_to(rehearsal_margin * options_.accuracy);
    }
  } catch (const InputError&) {
    generated_.reset();  // the point will say what is wrong when its turn comes
  }
}

const Results& DrawingSolver::solve(std::span<const Setting> settings) {
  if (!options_.rehearsal.empty()) rehearse(settings);
  prepare(settings);
  const std::optional<ErrorEstimate> estimate = refine_to(options_.accuracy);
  if (!estimate) return results_;
  if (estimate->worst > options_.accuracy) {
    const bool at_limit = mesher_->triangulation().points().size() >= most_vertices();
    results_.failure = fmt::format("the accuracy of {:g}% is not reached: the estimate is {:.3g}% with {} loops, {}",
                                   100 * options_.accuracy, 100 * estimate->worst, generated_->network.space().size(),
                                   at_limit ? "at the size limit; raise --max-loops, or ask for less"
                                            : "and refining no longer helps; ask for less");
  }
  store_results(*estimate);
  return results_;
}

void DrawingSolver::store_results(const ErrorEstimate& estimate) {
  const ResultLayout& layout = *results_.layout;
  std::vector<double>& values = results_.values;
  CellNetwork& network = generated_->network;
  values[ResultLayout::coenergy] = network.coenergy();
  for (size_t c = 0; c < currents_.size(); ++c) {
    values[ResultLayout::current(c)] = currents_[c];
    values[ResultLayout::flux_linkage(c)] = network.space().windings()[c].dot(network.flux());
  }
  for (size_t body = 0; body < generated_->forces.size(); ++body) {
    std::ranges::copy(generated_->force_on(body).net, values.data() + layout.force(body, 0));
  }
  values[layout.common_count()] = estimate.worst;
  values[layout.common_count() + 1] = network.space().size();
  values[layout.common_count() + 2] = static_cast<double>(generated_->mesh.cells.size());
  std::ranges::copy(estimate.absolute, values.data() + layout.common_count() + 3);

  const std::vector<RegionField> fields = region_fields(*generated_);
  field_results_->store(*generated_, fields, probes_, values);
  const Drawing& drawing = domain_->drawing;
  std::vector<double> peaks(drawing.materials.size());
  for (size_t r = 0; r < fields.size(); ++r)
    peaks[drawing.regions[r].material] = std::max(peaks[drawing.regions[r].material], fields[r].peak_b);
  for (size_t m = 0; m < peaks.size(); ++m) {
    const BhCurve* curve = drawing.materials[m].curve.get();
    if (curve != nullptr && curve->is_guessed_at(peaks[m]))
      results_.warnings.push_back(reader_->materials()[m].past_table_warning(*curve));
  }

  const bool responded = !layout.wants_coil_response() || network.find_coil_response(response_);
  layout.store(response_, values);
  const auto is_finite_at = [&](size_t index) { return std::isfinite(values[index]); };
  if (!responded || !std::ranges::all_of(layout.wanted(), is_finite_at)) fail_as_singular();
}

std::string DrawingSolver::summary() const {
  const Drawing& drawing = domain_->drawing;
  return fmt::format("{} region{} in {:.4g} by {:.4g} mm, {} cells, {} loops", drawing.regions.size(),
                     drawing.regions.size() == 1 ? "" : "s", drawing.box.x.width() * 1e3, drawing.box.y.width() * 1e3,
                     generated_->mesh.cells.size(), generated_->network.space().size());
}

}  // namespace emnet
