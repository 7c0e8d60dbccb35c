#pragma once

#include "base/core/constants.hpp"
#include "geometry/drawing/drawing.hpp"

namespace emnet {

/// H against B as vectors, in one region. The solver's own loops use `CellLaws`, which is this for four cells at once.
class RegionLaw {
 public:
  RegionLaw(const Drawing& drawing, int region)
      : region_(drawing.region(region)), material_(drawing.materials[region_.material]) {}

  /// Minus H where B is 0, in A/m.
  Point coercive_field(Point at) const {
    if (!region_.magnet) return {};
    const Point along = region_.magnetization.at(at);
    return material_.curve ? material_.coercivity * along : linear_field(material_.remanence.value * along);
  }

  /// A magnet's energy at B = 0, counted from H = 0, in J/m^3.
  double energy_without_flux(Point at) const {
    if (!region_.magnet) return 0;
    if (material_.curve) return material_.remanent_coenergy();
    return material_.remanence.value * dot(coercive_field(at), region_.magnetization.at(at)) / 2;
  }

  Point field(Point at, Point b) const {
    return (material_.curve ? secant(length(b)) * b : linear_field(b)) - coercive_field(at);
  }

  /// The change of H for a small change of B from `b`. This is a symmetric map.
  Point field_change(Point b, Point change) const {
    if (!material_.curve) return linear_field(change);
    const double size = length(b);
    const Point along = size == 0 ? Point{} : b / size;
    return secant(size) * change + (material_.curve->at_size(size).slope - secant(size)) * dot(along, change) * along;
  }

 private:
  double secant(double size) const {
    const BhState state = material_.curve->at_size(size);
    return size == 0 ? state.slope : state.h / size;
  }

  Point linear_field(Point b) const {
    if (!material_.mu_r_y) return b / (mu0 * material_.mu_r.value);
    const Point x = region_.own_x;
    const Point y = left_of(x);
    return dot(b, x) / (mu0 * material_.mu_r.value) * x + dot(b, y) / (mu0 * material_.mu_r_y->value) * y;
  }

  const Region& region_;
  const Material& material_;
};

}  // namespace emnet
