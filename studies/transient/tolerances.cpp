#include "studies/transient/tolerances.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace emnet {
namespace {

/// In A. With the inductances it sets the scale of errors while nothing has begun to flow.
constexpr double least_current = 1e-5;

/// An idle coil's rounding errors are those of the others.
constexpr double share_of_busiest = 1e-2;

/// A voltage that would change its flux linkage by less than this share in the whole run counts as none.
constexpr double least_swing = 1e-3;

/// The residual that Newton's method may leave, as a share of the errors that the step may have.
constexpr double share_for_residual = 0.1;

/// Of a flux linkage, against its coils' parts before they cancel.
constexpr double rounding = 1e-14;

constexpr double tiny = std::numeric_limits<double>::min();

}  // namespace

// The estimate for the state falls with the fourth power of the step, and the error of a cubic's slope with the third.
// So a smooth waveform meets both tolerances with the same step.
Tolerances::Tolerances(const Simulation& simulation, const StateLayout& layout, double tolerance, double longest_step)
    : simulation_(simulation),
      layout_(layout),
      tolerance_(tolerance),
      waveform_tolerance_(std::pow(tolerance, 0.75)),
      longest_step_(longest_step) {
  peak_currents_ = peak_linkages_ = peak_voltages_ = turns_ = Eigen::VectorXd::Zero(std::ssize(simulation.feeds));
  currents_ = linkages_ = voltages_ = noise_ = allowed_voltages_ = negligible_currents_ = turns_;
  allowance_.unknowns = allowance_.residual = peak_unknowns_ = Eigen::VectorXd::Zero(layout.unknowns());
  allowance_.state = Eigen::VectorXd::Zero(layout.states());
}

void Tolerances::note_peaks(const Instant& start, const Eigen::VectorXd& y) {
  peak_linkages_ = peak_linkages_.cwiseMax(start.field.linkages.cwiseAbs());
  peak_unknowns_ = peak_unknowns_.cwiseMax(start.z.cwiseAbs());
  for (int m = 0; m < layout_.motions; ++m) {
    peak_unknowns_[layout_.speed(m)] = std::max(peak_unknowns_[layout_.speed(m)], std::abs(start.speeds[m]));
  }
  turns_ = turns_.cwiseMax(start.field.inductance.diagonal().cwiseAbs().cwiseSqrt());
  peak_energy_ = std::max(peak_energy_, y.segment(layout_.unknowns(), StateLayout::energies).cwiseAbs().maxCoeff());
}

void Tolerances::note_rows(const Eigen::VectorXd& currents, const Eigen::VectorXd& voltages) {
  peak_currents_ = peak_currents_.cwiseMax(currents.cwiseAbs());
  peak_voltages_ = peak_voltages_.cwiseMax(voltages.cwiseAbs());
}

double Tolerances::linkage_scale(int coil, const FieldSample& field) const {
  double busiest = tiny;
  for (int c = 0; c < field.currents.size(); ++c) {
    const double least = std::abs(field.inductance(c, c)) * least_current;
    busiest = std::max({busiest, peak_linkages_[c], std::abs(field.linkages[c]), least});
  }
  return std::max({peak_linkages_[coil], std::abs(field.linkages[coil]), share_of_busiest * busiest});
}

double Tolerances::current_scale(int coil, const FieldSample& field) const {
  return std::max({peak_currents_[coil], std::abs(field.currents[coil]), least_current});
}

/// Coils are compared as if they had the same turns: a current transformer's two currents differ by their ratio.
void Tolerances::raise_idle_coils(Eigen::VectorXd& scales, double share, bool grows_with_turns) const {
  const auto unit = [&](int c) { return grows_with_turns ? turns_[c] : 1 / turns_[c]; };
  double busiest = 0;
  for (int c = 0; c < scales.size(); ++c) {
    if (turns_[c] > 0) busiest = std::max(busiest, scales[c] / unit(c));
  }
  for (int c = 0; c < scales.size(); ++c) {
    if (turns_[c] > 0) scales[c] = std::max(scales[c], share * busiest * unit(c));
  }
}

void Tolerances::find_scales(const StepNodes& nodes) {
  const FieldSample& end = nodes.back().field;
  for (int c = 0; c < end.currents.size(); ++c) {
    linkages_[c] = linkage_scale(c, end);
    currents_[c] = current_scale(c, end);
    voltages_[c] = std::max(peak_voltages_[c], least_swing * linkages_[c] / simulation_.duration);
    for (int node = 1; node < Radau::nodes; ++node) {
      const Instant& before = nodes[node - 1];
      const Instant& after = nodes[node];
      currents_[c] = std::max(currents_[c], std::abs(before.field.currents[c]));
      const double induced = (after.field.linkages[c] - before.field.linkages[c]) / (after.time - before.time);
      const double drop = simulation_.feeds[c].resistance * after.field.currents[c];
      voltages_[c] = std::max({voltages_[c], std::abs(induced), std::abs(drop)});
    }
  }
  // Saturation makes a peak of current far larger than what a load draws.
  raise_idle_coils(currents_, share_of_busiest / 100, false);
  raise_idle_coils(voltages_, share_of_busiest, true);
}

void Tolerances::allow_for_state(const StepNodes& nodes, const Eigen::VectorXd& y) {
  const FieldSample& end = nodes.back().field;
  Eigen::VectorXd& state = allowance_.state;
  const auto peak_of = [&](int index) { return std::max(peak_unknowns_[index], std::abs(y[index])); };
  double energy = std::max(peak_energy_, y.segment(layout_.unknowns(), StateLayout::energies).cwiseAbs().maxCoeff());
  for (int c = 0; c < end.currents.size(); ++c) {
    energy = std::max(energy, std::abs(end.inductance(c, c)) * least_current * least_current);
  }
  for (int k = 0; k < layout_.loops; ++k) state[k] = linkages_[simulation_.loops[k].coil];
  for (int m = 0; m < layout_.motions; ++m) {
    const Motion& motion = simulation_.motions[m];
    const double speed = std::max(peak_of(layout_.speed(m)), motion.length / simulation_.duration);
    state[layout_.position(m)] = motion.length;
    state[layout_.speed(m)] = speed;
    energy = std::max(energy, motion.mass * speed * speed / 2 + std::abs(end.forces[m]) * motion.length * tolerance_);
  }
  for (int k = 0; k < layout_.capacitors; ++k) {
    const int index = layout_.capacitor(k);
    state[index] = std::max(peak_of(index), share_of_busiest * voltages_[simulation_.capacitors[k].coil]);
  }
  state.segment(layout_.unknowns(), StateLayout::energies).setConstant(energy);
  for (int k = 0; k < std::ssize(layout_.imposed); ++k) {
    state[layout_.imposed_linkage(k)] = linkages_[layout_.imposed[k]] * longest_step_;
  }
  state = (tolerance_ * state).cwiseMax(tiny);
}

void Tolerances::update(const StepNodes& nodes, const Eigen::VectorXd& y, double noise, const Eigen::MatrixXd& windings,
                        const Eigen::MatrixXd& df_dz, const Eigen::MatrixXd& admittance) {
  find_scales(nodes);
  allow_for_state(nodes, y);
  allowance_.unknowns = allowance_.residual = allowance_.state.head(layout_.unknowns());

  // The solver's error is a share of the whole field in the energy norm, of which a coil sees up to sqrt(L W).
  const FieldSample& end = nodes.back().field;
  const double energy = std::abs(end.energy) + std::abs(end.currents.dot(end.linkages));
  const double size = nodes.back().time - nodes[0].time;
  for (int c = 0; c < end.currents.size(); ++c) {
    const double inductance = std::abs(end.inductance(c, c));
    const double gross = end.inductance.row(c).cwiseAbs().dot(end.currents.cwiseAbs());
    noise_[c] = noise * std::max(linkages_[c], std::sqrt(inductance * energy)) + rounding * gross;
    allowed_voltages_[c] = waveform_tolerance_ * voltages_[c] + slope_per_error * noise_[c] / size;
    // Under the knee, a current that is nothing beside the peak's may hold the whole flux.
    negligible_currents_[c] = tolerance_ * std::min(currents_[c], linkages_[c] / std::max(turns_[c] * turns_[c], tiny));
  }
  loop_noise_ = windings.cwiseAbs().transpose().lazyProduct(noise_);
  for (int k = 0; k < layout_.loops; ++k) {
    const int c = simulation_.loops[k].coil;
    const double floor = admittance.row(k).cwiseAbs().dot(loop_noise_);
    // In a light load, a current that is nothing beside the other coils' makes the whole voltage.
    const double resistance = std::abs(df_dz(k, k));
    const double scale = resistance * currents_[c] > voltages_[c] ? voltages_[c] / resistance : currents_[c];
    allowance_.unknowns[k] = waveform_tolerance_ * scale + floor;
    const double of_voltage = waveform_tolerance_ * voltages_[c] * size;
    allowance_.residual[k] = share_for_residual * std::min(allowance_.state[k], of_voltage) + loop_noise_[k] + tiny;
    negligible_currents_[c] = std::min(negligible_currents_[c], tolerance_ * scale) + floor;
  }
  // The coil that carries a star's currents back has their errors.
  for (int k = 0; k < layout_.loops; ++k) {
    for (int c = 0; c < end.currents.size(); ++c) {
      if (windings(c, k) < 0) negligible_currents_[c] = negligible_currents_[simulation_.loops[k].coil];
    }
  }
}

}  // namespace emnet
