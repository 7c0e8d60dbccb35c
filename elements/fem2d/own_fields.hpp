#pragma once

#include <memory>
#include <span>

#include "elements/fem2d/body_force.hpp"
#include "elements/fem2d/enriched_space.hpp"

namespace emnet {

/// A body's force in the enriched space, with what the error estimate needs of it.
struct EnrichedForce {
  std::array<double, 3> net{};
  /// The derivatives by the loop fluxes, and by those of the body's own field if that has a part in the formula.
  std::array<std::array<Loops, 3>, 2> derivatives;
};

/// The field that a body's magnetization and currents would have in empty space, on a network's own cells. The force
/// on a small, weak or distant body is found from it, by `BodyForce::evaluate_interaction`.
class OwnFields {
 public:
  /// The network must outlive it.
  explicit OwnFields(const CellNetwork& network);

  /// For the solved network, whose subdomains have slid by `offsets`. Not finite if the empty space is singular.
  ForceValues force_on(int body, const BodyForce& force, std::span<const double> offsets,
                       std::span<const double> currents);

  /// After `force_on` for the same body, and after `corrected.correct`.
  EnrichedForce enriched_force_on(int body, const BodyForce& force, const EnrichedSpace& corrected,
                                  std::span<const double> currents);

  /// After `enriched_force_on`, for a result whose derivative by the own field is `by_own`. Adds what the result owes
  /// to the network's fluxes through the body's magnetization to `by_flux`, and returns each added loop's part in the
  /// result's change through the own field.
  Loops follow_back(int body, const EnrichedSpace& corrected, Loops by_own, Loops& by_flux);

 private:
  const CellNetwork& network_;
  Mesh empty_mesh_;
  CellNetwork empty_;
  std::unique_ptr<EnrichedSpace> enriched_;
  std::vector<Loops> own_;  // for each body
};

}  // namespace emnet
