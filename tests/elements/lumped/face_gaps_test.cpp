#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::face_gaps_test {
namespace {

/// The element under an MMF of 1 A, so that its flux is its permeance. Its `gap` may name g, and its `offset` x.
SharedModel under_one_ampere(const std::string& keys) {
  return model_from(fmt::format(R"(
parameters: {{g: 10, x: 0}}
bodies: {{pole: {{translate: [x, -g]}}}}
network:
  - {{type: mmf_source, from: b, to: a, value: 1}}
  - {{name: gap, from: a, to: b, depth: 1000, {}}})",
                                keys));
}

/// The pull on each millimetre of a face's width in the uniform field of that gap, in N.
double pull_per_mm(double gap) { return mu0 / 2 / std::pow(gap * 1e-3, 2) * 1e-3; }

/// Chen et al., eq. 4: the width that an edge adds where the other pole runs on by `step`.
double added_width(double gap, double step) { return (gap + step * std::atan2(gap, step)) / pi; }

/// The Schwarz-Christoffel map of a corner over a plane: the flux over mu0 up to `height` on the flank, less the
/// uniform field's. The flank is t = -1 - q^2.
double mapped_fringe(double gap, double height) {
  const double q = root([&](double at) { return 2 * gap / pi * (at - std::atan(at)) - height; }, 0, 1e6);
  return (std::log((1 + q * q) / 4) + 2) / pi;
}

}  // namespace

TEST_CASE("an offset_gap between equal poles gives the lift of eq. 6 and the side force of eq. 8") {
  Session session(under_one_ampere("type: offset_gap, width: 25, gap: g, offset: x, height: [30, 70]"));
  for (const double gap : {4.0, 10.0}) {
    for (const double offset : {-12.0, 0.0, 1e-6, 5.0, 25.0}) {
      CAPTURE(offset);
      const Solution solution = session.solve({{"g", gap}, {"x", offset}});
      const double step = std::abs(offset);
      CHECK(solution["bodies.pole.force_y"] == Near{pull_per_mm(gap) * (25 - step + 2 * added_width(gap, step))});
      CHECK(solution["bodies.pole.force_x"] == Near{-pull_per_mm(gap) * 2 * gap / pi * std::atan(offset / gap)});
    }
  }
}

TEST_CASE("an offset_gap under a wider rail does too, whichever is named first") {
  for (const std::string widths : {"[20, 34]", "[34, 20]"}) {
    const Solution solution =
        solve(under_one_ampere("type: offset_gap, gap: g, offset: x, height: 60, width: " + widths), {{"x", 3}});
    CHECK(solution["bodies.pole.force_y"] == Near{pull_per_mm(10) * (20 + added_width(10, 10) + added_width(10, 4))});
    CHECK(solution["bodies.pole.force_x"] == Near{pull_per_mm(10) * 10 / pi * (std::atan(0.4) - std::atan(1.0))});
  }
}

TEST_CASE("the fringing flux is that of the conformal map, where the flank is tall") {
  CHECK(solve(under_one_ampere("type: end_fringe, gap: 1, height: 5000"))["branches.gap.flux"] ==
        Near{mu0 * mapped_fringe(1, 5000), 1e-4});
  CHECK(solve(under_one_ampere("type: end_fringe, gap: 10, height: 100"))["branches.gap.flux"] ==
        Near{mu0 * mapped_fringe(10, 100), 0.04});
  // The plane midway between two flush poles is an equipotential.
  CHECK(solve(under_one_ampere("type: offset_gap, width: 3, gap: 1, height: [2000, 5000]"))["branches.gap.flux"] ==
        Near{mu0 * (3 + (mapped_fringe(0.5, 2000) + mapped_fringe(0.5, 5000)) / 2), 1e-4});
}

TEST_CASE("an end_fringe pulls as the map's field does over a long end zone") {
  // Cui et al., eqs. 12 and 15, with their logarithm as the unknown: the square root in them is tanh of half of it.
  const double gap = 10;
  const double zone = 100;
  const double logarithm = root([&](double at) { return gap / pi * (at - 2 * std::tanh(at / 2)) - zone; }, 0, 100);
  CHECK(solve(under_one_ampere("type: end_fringe, gap: g, height: 50"))["bodies.pole.force_y"] ==
        Near{pull_per_mm(gap) * (gap / pi * logarithm - zone)});
}

TEST_CASE("a tilted_gap is the integral over its face, at any tilt and at none") {
  Session session(under_one_ampere("type: tilted_gap, width: 50, gap: [g, g + x]"));
  for (const double rise : {-9.0, -1e-3, 0.0, 1e-9, 0.99e-3, 1.01e-3, 30.0}) {
    CAPTURE(rise);
    const Solution solution = session.solve({{"x", rise}});
    const auto gap_at = [&](double s) { return 10 + rise * s / 50; };
    CHECK(solution["branches.gap.flux"] == Near{mu0 * integral([&](double s) { return 1 / gap_at(s); }, 0, 50)});
    const auto pull = [&](double s) { return pull_per_mm(10) * std::pow(10 / gap_at(s), 2); };
    const auto scaled = [&](double s) { return pull(s) / pull_per_mm(10); };
    CHECK(solution["bodies.pole.force_y"] == Near{pull_per_mm(10) * integral(scaled, 0, 50)});
    CHECK(solution["bodies.pole.force_x"] ==
          Near{-pull_per_mm(10) * integral([&](double s) { return scaled(s) * s / 50; }, 0, 50)});
  }
}

TEST_CASE("face gaps refuse shapes that their formulas do not cover") {
  const auto refusal_of = [](const std::string& keys) { return refusal([&] { solve(under_one_ampere(keys)); }); };
  CHECK(refusal_of("type: offset_gap, width: 25, gap: g, offset: -26, height: 30") == Containing{"do not overlap"});
  CHECK(refusal_of("type: offset_gap, width: 25, gap: g, height: [30, 2]") == Containing{"'height' is too small"});
  CHECK(refusal_of("type: end_fringe, gap: g, height: 4") == Containing{"'height' is too small"});
  CHECK(refusal_of("type: tilted_gap, width: 25, gap: [g, 0]") == Containing{"'gap' must be positive"});
}

}  // namespace emnet::test::face_gaps_test
