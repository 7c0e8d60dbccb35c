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
  explicit GeneratedNetwork(const Mesher& mesher);
  GeneratedNetwork(const GeneratedNetwork&) = delete;
  GeneratedNetwork& operator=(const GeneratedNetwork&) = delete;

  void load(std::span<const double> zone_offsets, std::span<const double> coil_currents);

  /// Takes the fluxes of a coarser network of the same domain.
  void start_from(const GeneratedNetwork& coarser);

  /// Along the model's x and y, and about the pivot.
  BodyForce::Values force_on(size_t body) const;

  /// The turn of the body's zone since the mesh was made.
  Point turn_of(size_t body) const;

  const CellLocator& locator() const;

  Mesh mesh;
  CellNetwork network;
  RicherNetwork richer;
  std::vector<BodyForce> forces;
  std::vector<double> offsets, currents;

 private:
  mutable std::unique_ptr<CellLocator> locator_;  // made when first needed
};

}  // namespace emnet
