#pragma once

#include "elements/fem3d/solid_network.hpp"
#include "elements/network/region_field.hpp"

namespace emnet {

/// A point of the whole machine, as the image of one in the part that is solved.
struct Site {
  const FieldImage* image;
  int cell;
  Vector3 in_block, in_cell;  // coordinates
};

/// Finds the cells of points. It is quickest for points that follow each other closely. Each thread needs its own.
class SiteFinder {
 public:
  /// The mesh must outlive it, and must not be morphed meanwhile.
  explicit SiteFinder(const SolidMesh& mesh);

  /// Nothing beyond the far boundary.
  std::optional<Site> find(const Vector3& p);
  /// For a point that the far boundary is known to be clear of.
  Site at(const Vector3& p);

 private:
  bool try_block(int block, const Vector3& p, Vector3& coordinates, double& least_miss) const;

  const SolidMesh& mesh_;
  std::vector<Box3> boxes_;  // of the blocks
  std::vector<Box3> layer_boxes_;
  size_t last_image_ = 0;
  int last_block_ = 0;
};

struct SiteField {
  Vector3 b;  // T
  Vector3 h;  // A/m
};

SiteField field_at(const SolidNetwork& network, const Site& site);

/// Adds the derivative of `weight` . B by the potentials, at the site.
void add_field_derivative(const SolidNetwork& network, const Site& site, const Vector3& weight, Potentials& derivative);

/// The sizes of the change in B that the highest modes along each of the cell's coordinates make: the root mean square
/// along that coordinate, which no lucky place makes small. Also the same for H.
struct FieldSurplus {
  Vector3 of_b, of_h;
};
FieldSurplus field_surplus_at(const SolidNetwork& network, const Site& site);

/// The flux through a rectangle, along an axis.
struct SectionFlux {
  double flux = 0, gross = 0;  // Wb; the second is of |B|
  Potentials derivative;
};
SectionFlux flux_through(const SolidNetwork& network, SiteFinder& finder, const Box3& rectangle, size_t normal_axis);

/// For each region of the solid.
std::vector<RegionField> region_fields(const SolidNetwork& network);

}  // namespace emnet
