#include "elements/fem2d/error_memory.hpp"

namespace emnet {
namespace {

constexpr double longest_slip = 1.25;  // in gaps

}  // namespace

ErrorMemory::Place ErrorMemory::place_of(const GeneratedNetwork& generated) const {
  const Sliding& sliding = generated.mesh.domain.sliding;
  Place place{Eigen::VectorXd(sliding.interfaces.size()), Eigen::VectorXd(generated.currents.size() + 1), strain_,
              generated.network.state().iron_share()};
  for (int k = 0; k < place.slips.size(); ++k) {
    const Sliding::Interface& interface = sliding.interfaces[k];
    place.slips[k] =
        (generated.offsets[k + 1] - generated.offsets[k]) * (sliding.turns ? interface.at : 1) / interface.gap;
  }
  place.sources[0] = generated.network.space().magnet_mmf().lpNorm<1>();
  for (int coil = 0; coil + 1 < place.sources.size(); ++coil)
    place.sources[coil + 1] = generated.currents[coil] * generated.gross_turns[coil];
  return place;
}

/// Scaled so that an estimate is extrapolated up to a distance of 1.
ErrorMemory::Separation ErrorMemory::separation_of(const Place& a, const Place& b) {
  constexpr double most_change = 0.5;  // of the sources
  constexpr double most_strain = 0.8;
  constexpr double most_saturation = 0.25;
  const double sources = std::max(a.sources.norm(), b.sources.norm());
  const double slip = (a.slips - b.slips).norm() / longest_slip;
  const Eigen::Vector4d parts(slip, sources == 0 ? 0 : (a.sources - b.sources).norm() / sources / most_change,
                              (a.strain - b.strain) / most_strain, (a.iron_share - b.iron_share) / most_saturation);
  return {slip, parts.norm()};
}

/// Where the parts of a result cancel, so do their errors. This is by how much that balance differs.
double ErrorMemory::distance_between(std::span<const Goal> a, std::span<const Goal> b) {
  constexpr double most_change = 0.7;  // of a result's scale
  double distance = 0;
  for (size_t k = 0; k < a.size(); ++k) {
    const double change = std::abs(a[k].value * b[k].gross - b[k].value * a[k].gross);
    if (change != 0) distance = std::max(distance, change / std::max(a[k].scale * b[k].gross, b[k].scale * a[k].gross));
  }
  return distance / most_change;
}

void ErrorMemory::note_drift(const Anchor& a, const Anchor& b) {
  constexpr double farthest = 2;
  constexpr double slip_that_counts = 0.6;  // of the rest; currents often follow the rotor
  const Way way = separation_of(a.place, b.place).way();
  const size_t cause = way[by_slip] >= slip_that_counts * way[by_rest] ? by_slip : by_rest;
  if (!(way[cause] > 0) || std::hypot(way[by_slip], way[by_rest]) > farthest || a.biases.size() != b.biases.size())
    return;
  Eigen::ArrayXd& drift = drifts_[cause];
  if (drift.size() != a.biases.size()) drift.setZero(a.biases.size());
  drift = drift.max((a.biases - b.biases).abs() / way[cause]);
}

/// An error swings to and fro as cells pass each other or saturate, so that one measured near its zero says little
/// alone. This adds the steepest drift that has been seen; nothing if none has, for such a way.
std::optional<Eigen::ArrayXd> ErrorMemory::drifted(const Anchor& anchor, const Way& way) const {
  constexpr double negligible = 0.1;
  Eigen::ArrayXd errors = Eigen::ArrayXd::Map(anchor.measured.of_gross.data(), anchor.biases.size());
  for (const size_t cause : {by_slip, by_rest}) {
    const bool matters = way[cause] > (cause == by_slip ? 0 : way[by_slip] + negligible);
    const bool is_known = drifts_[cause].size() == errors.size();
    if (matters && !is_known) return std::nullopt;
    if (is_known) errors += way[cause] * drifts_[cause];
  }
  return errors;
}

void ErrorMemory::clear() {
  anchors_.clear();
  drifts_ = {};
}

void ErrorMemory::add(const GeneratedNetwork& generated, std::span<const Goal> goals, const MeasuredError& measured) {
  constexpr size_t most_anchors = 64;
  if (anchors_.size() == most_anchors) anchors_.pop_back();
  anchors_.push_front({place_of(generated), {goals.begin(), goals.end()}, measured.estimate, measured.biases});
  for (size_t k = 1; k < anchors_.size(); ++k) note_drift(anchors_[0], anchors_[k]);
}

std::optional<ErrorEstimate> ErrorMemory::extrapolate_to(const GeneratedNetwork& generated,
                                                         std::span<const Goal> goals) const {
  constexpr double growth = 0.4;          // of the error, at the farthest
  constexpr double growth_by_slip = 0.6;  // beside that
  const Place here = place_of(generated);
  std::vector<double> errors(goals.size());
  double aside = 0;
  double of_coenergy = 0;
  double least_distance = std::numeric_limits<double>::infinity();
  std::optional<Eigen::ArrayXd> from_nearest;
  for (const Anchor& anchor : anchors_) {
    if (anchor.goals.size() != goals.size()) continue;
    const Separation separation = separation_of(here, anchor.place);
    const double distance = std::hypot(separation.whole, distance_between(goals, anchor.goals));
    if (!(distance <= 1)) continue;
    // Where a network was made, the cells match across each interface, and the error is less than anywhere near.
    if (anchor.place.slips.isZero(0) && !here.slips.isZero(0)) continue;
    const Way way = separation.way();
    if (distance < least_distance) {
      least_distance = distance;
      from_nearest = drifted(anchor, way);
    }
    const double factor = 1 + growth * distance + growth_by_slip * way[by_slip];
    aside = std::max(aside, factor * anchor.measured.worst_aside);
    of_coenergy = std::max(of_coenergy, anchor.measured.of_coenergy);
    for (size_t k = 0; k < goals.size(); ++k) errors[k] = std::max(errors[k], factor * anchor.measured.of_gross[k]);
  }
  if (!from_nearest) return std::nullopt;
  for (int k = 0; k < from_nearest->size(); ++k) errors[k] = std::max(errors[k], (*from_nearest)[k]) * goals[k].gross;
  return ErrorEstimate(goals, errors, aside, of_coenergy);
}

}  // namespace emnet
