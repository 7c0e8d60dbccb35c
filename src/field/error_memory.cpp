#include "field/error_memory.hpp"

namespace emnet {
namespace {

constexpr double longest_slip = 1.25;  // in gaps

}  // namespace

ErrorMemory::Place ErrorMemory::place_of(const GeneratedNetwork& generated) const {
  const Sliding& sliding = generated.mesh.domain.sliding;
  Place place{Eigen::VectorXd(sliding.cuts.size()), Eigen::VectorXd(generated.currents.size() + 1), strain_,
              generated.network.iron_share()};
  for (int k = 0; k < place.slips.size(); ++k) {
    const Sliding::Cut& cut = sliding.cuts[k];
    place.slips[k] = (generated.offsets[k + 1] - generated.offsets[k]) * (sliding.turns ? cut.at : 1) / cut.gap;
  }
  place.sources[0] = generated.network.space().magnet_mmf().lpNorm<1>();
  for (int coil = 0; coil + 1 < place.sources.size(); ++coil)
    place.sources[coil + 1] = generated.currents[coil] * generated.gross_turns[coil];
  return place;
}

/// 1 is as far as an error is carried.
double ErrorMemory::distance_between(const Place& a, const Place& b) {
  constexpr double most_change = 0.5;  // of the sources
  constexpr double most_strain = 0.8;
  constexpr double most_saturation = 0.25;
  const double sources = std::max(a.sources.norm(), b.sources.norm());
  return Eigen::Vector4d((a.slips - b.slips).norm() / longest_slip,
                         sources == 0 ? 0 : (a.sources - b.sources).norm() / sources / most_change,
                         (a.strain - b.strain) / most_strain, (a.iron_share - b.iron_share) / most_saturation)
      .norm();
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

void ErrorMemory::add(const GeneratedNetwork& generated, std::span<const Goal> goals, const ErrorEstimate& measured) {
  constexpr size_t most_anchors = 64;
  if (anchors_.size() == most_anchors) anchors_.pop_back();
  anchors_.push_front({place_of(generated), {goals.begin(), goals.end()}, measured});
}

std::optional<ErrorEstimate> ErrorMemory::carry_to(const GeneratedNetwork& generated,
                                                   std::span<const Goal> goals) const {
  constexpr double growth = 0.4;          // of the error, at the farthest
  constexpr double growth_by_slip = 0.6;  // beside that
  const Place here = place_of(generated);
  std::vector<double> errors(goals.size());
  std::optional<double> aside;
  for (const Anchor& anchor : anchors_) {
    if (anchor.goals.size() != goals.size()) continue;
    const double distance = std::hypot(distance_between(here, anchor.place), distance_between(goals, anchor.goals));
    if (!(distance <= 1)) continue;
    // Where a network was made, the cells match across each cut, and the error is less than anywhere near.
    if (anchor.place.slips.isZero(0) && !here.slips.isZero(0)) continue;
    const double factor =
        1 + growth * distance + growth_by_slip * (here.slips - anchor.place.slips).norm() / longest_slip;
    aside = std::max(aside.value_or(0), factor * anchor.measured.worst_aside);
    for (size_t k = 0; k < goals.size(); ++k)
      errors[k] = std::max(errors[k], factor * anchor.measured.of_gross[k] * goals[k].gross);
  }
  if (!aside) return std::nullopt;
  return ErrorEstimate(goals, errors, *aside);
}

}  // namespace emnet
