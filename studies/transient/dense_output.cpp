#include "studies/transient/dense_output.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace emnet {

/// The weights must sum to 0, so that a magnet's steady flux leaves no rounding error.
double DenseOutput::linkage_with(const Radau::Weights& weights, int coil) const {
  const StepNodes& nodes = plant_.nodes();
  double sum = 0;
  for (int node = 1; node < Radau::nodes; ++node) {
    sum += weights[node] * (nodes[node].field.linkages[coil] - nodes[0].field.linkages[coil]);
  }
  return sum;
}

double DenseOutput::induced_voltage(int coil, double share) const {
  return linkage_with(Radau::slope_weights_at(share), coil) / radau_.size();
}

const Eigen::VectorXd& DenseOutput::voltages(double share) {
  const Radau::Weights slopes = Radau::slope_weights_at(share);
  voltages_.resize(instant_.voltages.size());
  for (int c = 0; c < voltages_.size(); ++c) voltages_[c] = linkage_with(slopes, c) / radau_.size();
  const Circuits& circuits = plant_.circuits();
  if (share == 0 && circuits.has_floating_coils()) {
    // An event may start a transient that is too fast for the cubics. The loops' own equations hold even so, and the
    // inductances pass their voltages on to the other coils.
    const Eigen::MatrixXd& windings = circuits.windings();
    const Eigen::VectorXd missed =
        instant_.values.f.head(windings.cols()) - windings.transpose().lazyProduct(voltages_);
    instant_.field.inductance = plant_.at_start().field.inductance;
    const Eigen::VectorXd rates = windings.lazyProduct(plant_.currents_for(instant_, missed, 0));
    voltages_ += instant_.field.inductance.lazyProduct(rates);
  }
  circuits.complete_voltages(instant_, voltages_);
  return voltages_;
}

const Instant& DenseOutput::interpolate(double share) {
  const Radau::Weights weights = Radau::weights_at(share);
  radau_.z_at(share, z_);
  plant_.place(time_at(share), z_, instant_);
  instant_.field.linkages.setZero();
  instant_.field.forces.setZero();
  for (int node = 0; node < Radau::nodes; ++node) {
    instant_.field.linkages += weights[node] * plant_.nodes()[node].field.linkages;
    instant_.field.forces += weights[node] * plant_.nodes()[node].field.forces;
  }
  plant_.respond(instant_);
  return instant_;
}

void DenseOutput::find_shortfall() {
  plant_.respond(instant_);
  shortfall_ = (y_.head(z_.size()) - instant_.values.q).head(plant_.layout().loops);
}

/// The cubics meet the equations only at the nodes. What they miss them by at the solved instant gives their errors
/// (defect control).
DenseOutput::Errors DenseOutput::measure_defect(double share) {
  const Tolerances& tolerances = plant_.tolerances();
  const Circuits& circuits = plant_.circuits();
  const int loops = plant_.layout().loops;
  radau_.rate_at(share, rate_);
  const Eigen::VectorXd excess_voltages = (instant_.values.f - rate_).head(loops);
  const Eigen::VectorXd by_linkages = plant_.currents_for(instant_, shortfall_, lag());
  const Eigen::VectorXd by_voltages = plant_.currents_for(instant_, lag() * excess_voltages, lag());
  Errors errors;
  errors.currents =
      std::max(worst_ratio(by_linkages.cwiseAbs() + by_voltages.cwiseAbs(), tolerances.allowance().unknowns),
               plant_.linkage_miss(instant_, shortfall_) / std::max(tolerances.of_waveforms(), sampler_.noise()));
  errors.voltages = worst_ratio(excess_voltages, circuits.windings()
                                                     .cwiseAbs()
                                                     .transpose()
                                                     .lazyProduct(tolerances.voltages())
                                                     .cwiseMax(std::numeric_limits<double>::min()));

  // A floating coil's cubic is held against its flux linkage at the corrected currents.
  const Radau::Weights weights = Radau::weights_at(share);
  const Eigen::VectorXd corrections = circuits.windings().lazyProduct(by_linkages);
  for (int c = 0; c < corrections.size(); ++c) {
    if (!circuits.is_floating(c)) continue;
    const double solved = instant_.field.linkages[c] + instant_.field.inductance.row(c).dot(corrections);
    const double miss = solved - plant_.at_start().field.linkages[c] - linkage_with(weights, c);
    errors.voltages = std::max(errors.voltages, std::abs(miss) / lag() / tolerances.voltages()[c]);
  }
  return errors;
}

double DenseOutput::estimate_error(bool with_voltages) {
  // The cubic term is the error of a parabola, and so overstates the cubic's.
  constexpr double most_cubic_term = 4;
  constexpr double plainly_smooth = 0.02;
  // A kink at this share of the step adds nothing to the cubic term.
  constexpr double blind_spot = 0.43;

  const Tolerances& tolerances = plant_.tolerances();
  const Radau::Weights weights = Radau::cubic_term_weights();
  const StepNodes& nodes = plant_.nodes();
  z_.setZero(nodes[0].z.size());
  for (int node = 1; node < Radau::nodes; ++node) z_ += weights[node] * (nodes[node].z - nodes[0].z);
  const double of_currents = worst_ratio(z_.head(plant_.layout().loops), tolerances.allowance().unknowns);
  bool is_smooth = of_currents <= plainly_smooth;
  for (int c = 0; with_voltages && c < tolerances.voltages().size(); ++c) {
    if (!plant_.circuits().is_floating(c)) continue;
    is_smooth = is_smooth && std::abs(linkage_with(weights, c)) <= lag() * tolerances.voltages()[c];
  }
  if (is_smooth || of_currents > most_cubic_term) return of_currents / most_cubic_term;

  radau_.z_at(blind_spot, z_);
  radau_.y_at(blind_spot, y_);
  plant_.place(time_at(blind_spot), z_, instant_);
  sampler_.solve(instant_.field);
  find_shortfall();
  return std::max(of_currents / most_cubic_term, measure_defect(blind_spot).worst(with_voltages));
}

/// Currents interpolate less well than flux linkages where the steel saturates or magnets pass, so these correct them.
DenseOutput::Solved DenseOutput::solve_in_full(double share, double time) {
  constexpr int most_corrections = 3;
  const double near_enough = std::max(plant_.tolerances().relative(), sampler_.noise());
  radau_.z_at(share, z_);
  radau_.y_at(share, y_);
  const Results* results = nullptr;
  const auto solve = [&] {
    plant_.place(time, z_, instant_);
    results = &sampler_.solve_in_full(instant_.field);
    find_shortfall();
    return plant_.linkage_miss(instant_, shortfall_);
  };
  double miss = solve();
  const Errors errors = share > 0 ? measure_defect(share) : Errors();  // no shorter step would change the start
  Eigen::VectorXd step;
  for (int corrections = 0; corrections < most_corrections && miss > near_enough; ++corrections) {
    step = plant_.currents_for(instant_, shortfall_, lag());
    z_.head(step.size()) += step;
    const double last_miss = std::exchange(miss, solve());
    // A correction may overshoot a knee of the steel, or one of a source's formula.
    const bool is_worse = miss > last_miss || (share > 0 && measure_defect(share).voltages > 1);
    if (!is_worse && miss <= last_miss / 2) continue;
    if (is_worse) {
      z_.head(step.size()) -= step;
      solve();
    }
    break;
  }
  return {instant_, y_, *results, errors};
}

double DenseOutput::energy_of_imposed_currents(double share) const {
  if (plant_.layout().imposed.empty()) return 0;
  return Radau::integrate(share, [&](const Radau::Weights& weights, const Radau::Weights& slopes) {
    double sum = 0;
    for (const int coil : plant_.layout().imposed) {
      double current = 0;
      for (int node = 0; node < Radau::nodes; ++node)
        current += weights[node] * plant_.nodes()[node].field.currents[coil];
      sum += current * linkage_with(slopes, coil);
    }
    return sum;
  });
}

}  // namespace emnet
