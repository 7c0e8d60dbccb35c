#include "elements/network/circuit_state.hpp"

#include <algorithm>
#include <limits>

namespace emnet {
namespace {

/// The slope of a tube's law from its present flux to about where it takes `mmf`; the tangent if the two are close.
double chord_reluctance(const BhCurve& curve, std::span<const Slice> slices, double flux, const TubeState& present,
                        double mmf) {
  constexpr double close = 0.02;
  constexpr int most_trials = 30;
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  double far_flux = flux;
  TubeState far = present;
  for (int trial = 0; trial < most_trials; ++trial) {
    if (std::abs(far.mmf - mmf) <= close * (std::abs(far.mmf) + std::abs(mmf))) break;
    (far.mmf < mmf ? low : high) = far_flux;
    far_flux += (mmf - far.mmf) / far.reluctance;
    if (far_flux <= low || far_flux >= high) far_flux = (low + high) / 2;
    if (!std::isfinite(far_flux)) return present.reluctance;
    far = tube_state(curve, slices, far_flux);
  }
  const double chord = far_flux == flux ? 0 : (far.mmf - present.mmf) / (far_flux - flux);
  return chord > 0 ? chord : present.reluctance;
}

}  // namespace

void CircuitState::forget() {
  tubes_.clear();
  potentials_.clear();
}

void CircuitState::start_from(std::span<const double> tube_fluxes) {
  if (tube_fluxes.size() != tubes_.size()) return;
  for (size_t k = 0; k < tubes_.size(); ++k) flux_[tubes_[k]] = tube_fluxes[k];
}

void CircuitState::load(const Circuit& circuit, std::span<const double> currents) {
  equations_.connect(circuit);
  circuit_ = &circuit;
  const size_t count = circuit.branches.size();

  paths_.resize(count);
  for (size_t b = 0; b < count; ++b) {
    paths_[b] = {circuit.branches[b].from, circuit.branches[b].to, circuit.branches[b].mmf.value};
  }
  for (const Winding& winding : circuit.windings) {
    paths_[winding.branch].mmf += winding.turns.value * currents[winding.coil];
  }

  // Gaps gain and lose branches as they move, but the saturating ones keep their order.
  start_.clear();
  for (const int b : tubes_) start_.push_back(flux_[b]);
  tubes_.clear();
  laws_.clear();
  linear_.clear();
  bool driven = false;
  for (size_t b = 0; b < count; ++b) {
    const Branch& branch = circuit.branches[b];
    if (branch.law == Branch::Law::saturating) {
      tubes_.push_back(static_cast<int>(b));
      laws_.push_back({branch.curve, circuit.slices_of(branch)});
    }
    if (branch.law == Branch::Law::linear && branch.permeance.value > 0) {
      linear_.push_back({b, 1 / branch.permeance.value, branch.source_flux.value});
    }
    driven = driven || paths_[b].mmf != 0 || branch.source_flux.value != 0;
  }
  if (!driven || start_.size() != tubes_.size() || std::ssize(potentials_) != circuit.node_count) {
    start_.assign(tubes_.size(), 0);
    potentials_.assign(circuit.node_count, 0);
  }

  for (std::vector<double>* list : {&flux_, &step_, &permeances_, &mismatch_}) list->resize(count);
  potential_step_.resize(circuit.node_count);
  tube_states_.resize(tubes_.size());
  tube_drives_.resize(tubes_.size());
  double largest_source = 0;
  double least_permeance = 1;
  for (size_t b = 0; b < count; ++b) {
    const Branch& branch = circuit.branches[b];
    permeances_[b] = std::max(branch.permeance.value, 0.0);
    flux_[b] = branch.source_flux.value + permeances_[b] * drive(b);
    largest_source = std::max(largest_source, std::abs(paths_[b].mmf));
    if (paths_[b].mmf != 0 && permeances_[b] > 0) least_permeance = std::min(least_permeance, permeances_[b]);
  }
  for (size_t k = 0; k < tubes_.size(); ++k) flux_[tubes_[k]] = start_[k];
  start_.resize(count);
  evaluate_tubes();
  balanced_ = false;
  // Where the sources cancel or drive an open branch, the true fluxes are 0 and rounding is all that is left.
  constexpr double typical_permeance = 1e-6;  // H
  least_scale_ = 1e-10 * std::min(least_permeance, typical_permeance) * largest_source * largest_source;
}

void CircuitState::evaluate_tubes() {
  for (size_t k = 0; k < tubes_.size(); ++k) {
    tube_states_[k] = tube_state(*laws_[k].curve, laws_[k].slices, flux_[tubes_[k]]);
  }
}

bool CircuitState::linearize(Permeability permeability) {
  for (size_t k = 0; k < tubes_.size(); ++k) {
    const TubeState& tube = tube_states_[k];
    const bool secant = permeability == Permeability::frozen && std::isnormal(tube.mmf);
    permeances_[tubes_[k]] = secant ? flux_[tubes_[k]] / tube.mmf : 1 / tube.reluctance;
  }
  equations_.assemble(permeances_);
  return equations_.factorize();
}

// A step foretells each tube's flux and its drive, which lie far apart on its law while it is crossing the knee. The
// solution lies between them, so the chord aims better than the tangent, and it becomes the tangent as they meet.
bool CircuitState::linearize_by_chords() {
  for (size_t k = 0; k < tubes_.size(); ++k) {
    const int b = tubes_[k];
    permeances_[b] = 1 / chord_reluctance(*laws_[k].curve, laws_[k].slices, flux_[b], tube_states_[k], tube_drives_[k]);
  }
  equations_.assemble(permeances_);
  return equations_.factorize();
}

std::span<const double> CircuitState::respond(std::span<const double> mmf, std::span<const double> source_flux) {
  equations_.solve(mmf, source_flux, potential_step_, step_);
  for (size_t b = 0; b < source_flux.size(); ++b) step_[b] += source_flux[b];
  return step_;
}

// The energy here is that of the branches less drive times flux. For conserved fluxes the potentials drop out of it,
// and with them in, no large terms have to cancel.
std::optional<ConvexNetwork::Step> CircuitState::plan_step(bool refresh) {
  constexpr double fill_worth_chords = 8;  // below it, a factorization costs less than finding them
  const bool by_chords = balanced_ && fill() > fill_worth_chords;
  if (refresh && !(by_chords ? linearize_by_chords() : linearize(Permeability::incremental))) return std::nullopt;

  for (size_t b = 0; b < paths_.size(); ++b) mismatch_[b] = drive(b);
  for (const auto& [b, reluctance, source_flux] : linear_) mismatch_[b] -= reluctance * (flux_[b] - source_flux);
  for (size_t k = 0; k < tubes_.size(); ++k) mismatch_[tubes_[k]] -= tube_states_[k].mmf;
  equations_.solve(mismatch_, flux_, potential_step_, step_);
  for (size_t node = 0; node < potentials_.size(); ++node) potentials_[node] += potential_step_[node];
  equations_.refer_to_first_nodes(potentials_);
  start_ = flux_;

  Step step{0, 0, least_scale_, balanced_};
  linear_slope_ = linear_curvature_ = 0;
  for (const auto& [b, reluctance, source_flux] : linear_) {
    const double own_flux = flux_[b] - source_flux;
    linear_slope_ += (reluctance * own_flux - drive(b)) * step_[b];
    linear_curvature_ += reluctance * step_[b] * step_[b];
    step.scale += reluctance * own_flux * own_flux;
  }
  step.decrement = linear_curvature_;
  for (size_t k = 0; k < tubes_.size(); ++k) {
    const int b = tubes_[k];
    step.energy += tube_states_[k].energy - drive(b) * flux_[b];
    step.decrement += step_[b] * step_[b] / permeances_[b];
    step.scale += tube_states_[k].mmf * flux_[b];
  }
  return step;
}

ConvexNetwork::Trial CircuitState::move_to(double fraction) {
  for (size_t b = 0; b < flux_.size(); ++b) flux_[b] = start_[b] + fraction * step_[b];
  evaluate_tubes();
  balanced_ = true;
  Trial trial{fraction * (linear_slope_ + fraction * linear_curvature_ / 2),
              linear_slope_ + fraction * linear_curvature_};
  for (size_t k = 0; k < tubes_.size(); ++k) {
    const int b = tubes_[k];
    const double mmf = tube_drives_[k] = drive(b);
    trial.energy += tube_states_[k].energy - mmf * flux_[b];
    trial.slope += (tube_states_[k].mmf - mmf) * step_[b];
  }
  return trial;
}

double CircuitState::fill() const {
  return static_cast<double>(equations_.factor_size()) / std::max(1, equations_.unknown_count());
}

double CircuitState::reuse_contraction() const {
  // The more a factorization costs against a step, the slower the convergence that is worth bearing to save one.
  return std::min(0.15, fill() * fill() / 4000);
}

bool CircuitState::relax_with(std::span<const double> reluctances) {
  for (size_t k = 0; k < tubes_.size(); ++k) permeances_[tubes_[k]] = 1 / reluctances[k];
  for (size_t b = 0; b < flux_.size(); ++b) {
    const Branch& branch = circuit_->branches[b];
    flux_[b] = branch.source_flux.value + permeances_[b] * drive(b);
    mismatch_[b] = branch.law == Branch::Law::ideal ? drive(b) : 0;
  }
  equations_.assemble(permeances_);
  const bool settled = equations_.relax(mismatch_, flux_, potential_step_, step_);
  for (size_t node = 0; node < potentials_.size(); ++node) potentials_[node] += potential_step_[node];
  equations_.refer_to_first_nodes(potentials_);
  for (size_t b = 0; b < flux_.size(); ++b) flux_[b] += step_[b];
  evaluate_tubes();
  return settled;
}

}  // namespace emnet
