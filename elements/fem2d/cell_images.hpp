#pragma once

#include "elements/fem2d/field_values.hpp"

namespace emnet {

inline constexpr std::array<Barycentric, 3> reference_corners{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

inline Barycentric halfway(const Barycentric& a, const Barycentric& b) {
  return {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
}

/// One of the places where a solved cell is seen: its subdomain has slid, and a symmetry repeats it.
struct CellImage {
  const GeneratedNetwork& generated;
  size_t index;
  int copy;
  Pose slide;
  double sign = 1;  // of the linear period that it lies in

  const Cell& cell() const { return generated.mesh.cells[index]; }
  const Drawing& drawing() const { return generated.mesh.domain.drawing; }
  int region() const { return generated.regions()[index * drawing().symmetry.copies() + copy]; }
  Point at(const Barycentric& barycentric) const {
    return slide(drawing().symmetry.image(cell().at(barycentric), copy));
  }

  /// Through the whole depth or the whole turn about the axis, in Wb.
  double flux(const Barycentric& barycentric) const {
    return sign * drawing().symmetry.sign_of(copy) * (drawing().axisymmetric ? 2 * pi : drawing().depth) *
           generated.enriched().space().flux_at(generated.enriched().corrected_flux(), index, barycentric);
  }

  Point flux_density(const Barycentric& barycentric) const {
    const Point b = field_in(generated, {static_cast<int>(index), barycentric}).b;
    return sign * turned(drawing().symmetry.field_image(b, copy), slide.turn);
  }
};

/// With a linear period, the images cover that between the walls and at least one more on either side.
template <class Visit>
void for_each_image(const GeneratedNetwork& generated, Visit visit) {
  const Domain& domain = generated.mesh.domain;
  for (int copy = 0; copy < domain.drawing.symmetry.copies(); ++copy) {
    for (size_t c = 0; c < generated.mesh.cells.size(); ++c) {
      const double offset = generated.offsets[generated.mesh.cells[c].subdomain];
      const Pose slide = domain.sliding.pose(offset);
      if (!domain.walls.periodic_axis()) {
        visit(CellImage{generated, c, copy, slide});
        continue;
      }
      for (int k = -1; k <= 2; ++k) {
        const double period = k - std::ceil(offset / domain.walls.window().width());
        visit(CellImage{generated,
                        c,
                        copy,
                        {slide.turn, slide.shift + period * domain.walls.period()},
                        domain.walls.sign_of(period)});
      }
    }
  }
}

}  // namespace emnet
