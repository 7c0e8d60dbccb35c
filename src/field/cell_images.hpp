#pragma once

#include "field/field_values.hpp"

namespace emnet {

inline constexpr std::array<Shares, 3> corner_shares{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

inline Shares halfway(const Shares& a, const Shares& b) {
  return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
}

/// One of the places where a solved cell is seen: its zone has slid, and a symmetry repeats it.
struct CellImage {
  const GeneratedNetwork& generated;
  size_t index;
  int copy;
  Pose slide;

  const Cell& cell() const { return generated.mesh.cells[index]; }
  const Drawing& drawing() const { return generated.mesh.domain.drawing; }
  int region() const { return generated.regions()[index * drawing().symmetry.copies() + copy]; }
  Point at(const Shares& shares) const { return slide(drawing().symmetry.image(cell().at(shares), copy)); }

  /// Through the whole depth or the whole turn about the axis, in Wb.
  double flux(const Shares& shares) const {
    return drawing().symmetry.sign_of(copy) * (drawing().axisymmetric ? 2 * pi : drawing().depth) *
           generated.richer().space().flux_at(generated.richer().corrected_flux(), index, shares);
  }

  Point flux_density(const Shares& shares) const {
    if (drawing().axisymmetric) {
      const Point p = at(shares);
      const Point middle = at({1.0 / 3, 1.0 / 3, 1.0 / 3});
      // A cell's own B has no value on the axis.
      if (p.x < middle.x / 2) return field_at(generated, p + 1e-3 * (middle - p)).value_or(PointField{}).b;
    }
    const Point b = flux_density_from(
        drawing(), generated.richer().space().turned_at(generated.richer().corrected_flux(), index, shares));
    return turned(drawing().symmetry.field_image(b, copy), slide.turn);
  }
};

template <class Visit>
void for_each_image(const GeneratedNetwork& generated, Visit visit) {
  const Domain& domain = generated.mesh.domain;
  for (int copy = 0; copy < domain.drawing.symmetry.copies(); ++copy) {
    for (size_t c = 0; c < generated.mesh.cells.size(); ++c) {
      visit(CellImage{generated, c, copy, domain.sliding.pose(generated.offsets[generated.mesh.cells[c].zone])});
    }
  }
}

}  // namespace emnet
