#pragma once

#include <memory>
#include <span>
#include <vector>

#include "field/body_force.hpp"
#include "field/richer_network.hpp"
#include "mesh/cell_locator.hpp"

namespace emnet {

/// All that belongs to one state of a mesher. Its parts refer to each other, so it stays where it is made.
struct GeneratedNetwork {
  /// `same_cells` may be the network of these cells in another shape, which gives up what need not be found again.
  explicit GeneratedNetwork(const Mesher& mesher, GeneratedNetwork* same_cells = nullptr);
  GeneratedNetwork(const GeneratedNetwork&) = delete;
  GeneratedNetwork& operator=(const GeneratedNetwork&) = delete;

  void load(std::span<const double> zone_offsets, std::span<const double> coil_currents);

  /// Call this once the fluxes are solved.
  void find_forces();

  /// Along the model's x and y, and about the pivot.
  BodyForce::Values force_on(size_t body) const { return force_values_[body]; }

  /// The turn of the body's zone since the mesh was made.
  Point turn_of(size_t body) const;

  /// Corrects the solved network's fluxes in the richer one.
  RicherNetwork& correct();

  /// As of the last `correct`.
  const RicherNetwork& richer() const { return *richer_; }

  const CellLocator& locator() const;

  /// For each cell in turn, the region of each copy that symmetry makes of it.
  const std::vector<int>& regions() const;

  Mesh mesh;
  CellNetwork network;
  std::vector<BodyForce> forces;
  std::vector<double> gross_turns;  // for each coil, its linkage if each conductor went round a unit loop flux
  std::vector<double> offsets, currents;

 private:
  std::vector<BodyForce::Values> force_values_;

  // These are made when first needed.
  std::unique_ptr<RicherNetwork> richer_;
  mutable std::unique_ptr<CellLocator> locator_;
  mutable std::vector<int> regions_;
};

}  // namespace emnet
