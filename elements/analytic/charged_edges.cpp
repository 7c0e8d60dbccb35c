#include "elements/analytic/charged_edges.hpp"

#include <complex>
#include <utility>

#include "base/core/constants.hpp"
#include "base/core/quadrature.hpp"

namespace emnet {
namespace {

using Complex = std::complex<double>;

/// In summed lengths of the two edges. Beyond it the closed form starts to cancel, and quadrature is exact to rounding.
constexpr double far_away = 30;

Complex as_complex(Point p) { return {p.x, p.y}; }

/// Integrals along both edges, where w runs from a point of the source to the point z of the edge.
struct Integrals {
  Complex field;         // of 1 / w
  Complex moment;        // of (z - pivot) / w
  double potential = 0;  // of ln |w|
};

double length_of(const ChargedEdge& edge) { return length(edge.b - edge.a); }
Point middle_of(const ChargedEdge& edge) { return (edge.a + edge.b) / 2; }

/// The values of w fill a parallelogram, which has 0 at most as a corner. So the logarithm's cut misses it if it points
/// away from its centre, and no position of the edges needs a case of its own.
Integrals closed_form(const ChargedEdge& edge, const ChargedEdge& source, Point pivot) {
  const Complex centre = as_complex(middle_of(edge) - middle_of(source));
  Complex field;
  Complex moment;
  Complex potential;
  for (const auto& [end, end_sign] : {std::pair{edge.a, -1.0}, {edge.b, 1.0}}) {
    for (const auto& [source_end, source_sign] : {std::pair{source.a, -1.0}, {source.b, 1.0}}) {
      if (end == source_end) continue;  // each term tends to 0 with w
      const Complex w = as_complex(end - source_end);
      const Complex logarithm = std::log(w / centre);
      const Complex signed_w = end_sign * source_sign * w;
      field += signed_w * logarithm;
      moment += signed_w * (w * (logarithm / 2.0 - 0.25) + as_complex(source_end - pivot) * (logarithm - 1.0));
      potential += signed_w * w * (logarithm / 2.0 - 0.75);
    }
  }
  const Complex scale = -std::conj(as_complex(unit(edge.b - edge.a)) * as_complex(unit(source.b - source.a)));
  return {scale * field, scale * moment,
          (scale * potential).real() + length_of(edge) * length_of(source) * std::log(std::abs(centre))};
}

Integrals by_quadrature(const ChargedEdge& edge, const ChargedEdge& source, Point pivot) {
  const double lengths = length_of(edge) * length_of(source);
  Integrals sums;
  for (const GaussPoint& here : gauss4) {
    const Point z = edge.a + here.at * (edge.b - edge.a);
    for (const GaussPoint& there : gauss4) {
      const Point w = z - (source.a + there.at * (source.b - source.a));
      const double weight = here.weight * there.weight * lengths;
      const Complex field = std::conj(as_complex(w)) * (weight / squared(w));
      sums.field += field;
      sums.moment += field * as_complex(z - pivot);
      sums.potential += weight * std::log(squared(w)) / 2;
    }
  }
  return sums;
}

/// An edge exerts nothing on itself. A face in contact with it pushes evenly, as it does across a vanishing gap.
Integrals coinciding(const ChargedEdge& edge, bool is_itself, Point pivot) {
  const double size = length_of(edge);
  const Complex field = is_itself ? 0.0 : pi * std::conj(as_complex(left_of(edge.b - edge.a)));
  return {field, field * as_complex(middle_of(edge) - pivot), size * size * (std::log(size) - 1.5)};
}

Integrals integrate(const ChargedEdge& edge, const ChargedEdge& source, Point pivot) {
  const bool is_itself = edge.a == source.a && edge.b == source.b;
  if (is_itself || (edge.a == source.b && edge.b == source.a)) return coinciding(edge, is_itself, pivot);
  const bool is_far = length(middle_of(edge) - middle_of(source)) > far_away * (length_of(edge) + length_of(source));
  return is_far ? by_quadrature(edge, source, pivot) : closed_form(edge, source, pivot);
}

}  // namespace

Interaction interaction(const ChargedEdge& edge, const ChargedEdge& source, Point pivot) {
  // Two line charges q and q' repel each other with a force whose complex conjugate is q q' / (2 pi mu0 w).
  const double strength = edge.charge * source.charge / (2 * pi * mu0);
  const auto [field, moment, potential] = integrate(edge, source, pivot);
  return {strength * Point{field.real(), -field.imag()}, -strength * moment.imag(), -strength * potential};
}

}  // namespace emnet
