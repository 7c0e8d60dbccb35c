#pragma once

#include <memory>
#include <span>
#include <vector>

#include "elements/fem2d/own_fields.hpp"
#include "geometry/mesh/cell_locator.hpp"

namespace emnet {

/// Which formula gives a body's force. The choice outlasts a mesh, so that a curve keeps to one formula.
struct ForceFormula {
  bool is_interaction = false;
  std::optional<Point> tried_at;  // where the body stood when the interaction was found to gain too little
  double first_gross = 0;  // N; the interaction's gross force on the first mesh of the present point, or 0 before that
  double noise = 0;  // the share of the total stress up to which an interaction is known to be discretization error
};

/// All that belongs to one state of a mesher. Its parts refer to each other, so it stays where it is made.
struct GeneratedNetwork {
  /// `same_cells` may be the network of these cells in another shape, which gives up what need not be found again.
  explicit GeneratedNetwork(const Mesher& mesher, GeneratedNetwork* same_cells = nullptr);
  GeneratedNetwork(const GeneratedNetwork&) = delete;
  GeneratedNetwork& operator=(const GeneratedNetwork&) = delete;

  void load(std::span<const double> subdomain_offsets, std::span<const double> coil_currents);

  /// Call this once the fluxes are solved. A force that is the small difference of large stresses changes its formula
  /// if that gains much; returns whether any did.
  bool find_forces(std::span<ForceFormula> formulas);

  /// Along the model's x and y, and about the pivot.
  BodyForce::Values force_on(size_t body) const { return force_values_[body]; }

  /// Null unless the body's force comes from its own field.
  OwnFields* own_fields_of(size_t body) const { return by_interaction_[body] ? own_fields_.get() : nullptr; }
  /// The turn of the body's subdomain since the mesh was made.
  Point turn_of(size_t body) const { return slide_of(body).turn; }

  /// Corrects the solved network's fluxes in the enriched space.
  EnrichedSpace& correct();

  /// As of the last `correct`.
  const EnrichedSpace& enriched() const { return *enriched_; }
  EnrichedSpace& enriched() { return *enriched_; }

  const CellLocator& locator() const;

  /// For each cell in turn, the region of each copy that symmetry makes of it, in the drawing as it was read.
  const std::vector<int>& regions() const;

  Mesh mesh;
  CellNetwork network;
  std::vector<BodyForce> forces;
  std::vector<double> gross_turns;  // for each coil, its linkage if each conductor went round a unit loop flux
  std::vector<double> offsets, currents;
  bool is_probed = false;  // so that the correction must be good where the field is weak

 private:
  Pose slide_of(size_t body) const;
  BodyForce::Values interaction_force(size_t body);

  std::vector<BodyForce::Values> force_values_;
  std::vector<bool> by_interaction_;
  Loops enriched_mmf_;

  // These are made when first needed.
  std::unique_ptr<EnrichedSpace> enriched_;
  std::unique_ptr<OwnFields> own_fields_;
  mutable std::unique_ptr<CellLocator> locator_;
  mutable std::vector<int> regions_;
};

}  // namespace emnet
