#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/cell_space.hpp"

namespace emnet {

/// Along x and y in N, and about the pivot in N m.
struct ForceValues {
  std::array<double, 3> net{};
  std::array<double, 3> gross{};  // the same sums with nothing cancelling: a scale for their errors
};

/// The part of a body's force that crosses a gap of no width, where the body touches other iron, a magnet or a wall.
/// It is Maxwell's stress for the normal B and the tangential H, which such a gap shares with both its faces.
class ContactStress {
 public:
  ContactStress() = default;
  /// `motion` is the virtual displacement of each vertex, as a fraction of the body's.
  ContactStress(const Mesh& mesh, int body, std::span<const double> motion);

  bool is_empty() const { return faces_.empty(); }

  /// With `derivatives`, also adds those of the net values by the loop fluxes.
  template <int Order>
  void add(const CellSpace<Order>& space, const Loops& flux, Point pivot, ForceValues& values,
           std::array<Loops, 3>* derivatives) const;

 private:
  /// A cell's side on the surface of what stays behind, where the motion is not 0.
  struct Face {
    int cell, side;
    double sense;                  // 1 if the cell stays behind, and -1 if a wall beyond it does
    std::array<double, 2> motion;  // at its start and end
  };

  std::vector<Face> faces_;
};

}  // namespace emnet
