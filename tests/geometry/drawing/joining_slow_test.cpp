// What is joined as rounding, and what is kept as a gap or a film. Sizes are in mm.

#include <fmt/core.h>

#include <random>

#include "base/core/constants.hpp"
#include "geometry/drawing/domain.hpp"
#include "geometry/mesh/mesher.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"
#include "support/project.hpp"

namespace emnet::test::joining_test {
namespace {

SharedModel fault(const std::string& name) { return Model::from_file(source_path("tests/faults/" + name + ".yaml")); }

/// Br H V / 2 of a long round magnet of 1.2 T and mu_r 1.05, 10 mm deep, in a ring of mu_r 2000.
double coenergy_in_ring(double magnet, double inner, double outer) {
  // The dipole's potential is (p r + q/r) cos(angle) in each layer. This carries mu r (du/dr) / u inwards across one.
  const auto inwards = [](double ratio, double mu, double from, double to) {
    const double p_over_q = (mu + ratio) / (mu - ratio) * (to * to) / (from * from);
    return mu * (p_over_q - 1) / (p_over_q + 1);
  };
  const double permeance = -inwards(inwards(-1, 2000, outer, inner), 1, inner, magnet);
  const double h = -1.2 / (mu0 * (1.05 + permeance));
  return 1.2 * h / 2 * pi * magnet * magnet * 10 * 1e-9;
}

struct Yoke {
  int segments, decimals;
  double inner, outer, start;  // the last in degrees
  bool by_repeat;

  std::string text() const {
    const double span = 360.0 / segments;
    std::string regions;
    for (int k = 0; k < (by_repeat ? 1 : segments); ++k) {
      const auto corner = [&](double radius, int side) {
        const Point p = radius * direction((start + (k + side) * span) * degree);
        return fmt::format("[{0:.{2}f}, {1:.{2}f}]", p.x, p.y, decimals);
      };
      regions +=
          fmt::format("  - {{material: fe, polygon: [{}, {}, {{arc: {}}}, {}, {}, {{arc: {}}}]{}}}\n", corner(inner, 0),
                      corner(outer, 0), span, corner(outer, 1), corner(inner, 1), -span,
                      by_repeat ? fmt::format(", repeat: {{index: k, count: {}}}, rotate: {}*k", segments, span) : "");
    }
    return fmt::format(
        "materials: {{fe: {{mu_r: 2000}}, m: {{br: 1.2, mu_r: 1.05}}}}\ngeometry:\n  kind: rotary\n  depth: 10\n"
        "  regions:\n{}  - {{circle: {{r: {}}}, material: m, magnetization: 0}}\n",
        regions, 0.9 * inner);
  }
};

/// A square core of 5 by 10 mm section in two halves, with one turn. The first half is on line 12.
SharedModel core_halves(const std::string& turn = "0", const std::string& keys = "") {
  return model_from(fmt::format(R"(parameters: {{gap: 0}}
materials: {{fe: {{mu_r: 1e5}}}}
coils: {{main: {{current: 1}}}}
geometry:
  kind: planar
  depth: 10
  regions:
  - rotate: {}
    regions:
    - {{material: fe, translate: [0, gap/2], polygon: [[20, 0], [20, 20], [-20, 20], [-20, 0], [-15, 0], [-15, 15.25], [15, 15.25], [15, 0]]}}
    - {{material: fe, translate: [0, -gap/2], polygon: [[20, 0], [20, -20], [-20, -20], [-20, 0], [-15, 0], [-15, -15.25], [15, -15.25], [15, 0]]}}
    - {{rectangle: {{x: [12, 14], y: [-10, 10]}}, coil: main, turns: 1}}
    - {{rectangle: {{x: [21, 23], y: [-10, 10]}}, coil: main, turns: -1}}
  {}
)",
                                turn, keys));
}

double reluctance(const Solution& solution) { return 1 / solution["coils.main.flux_linkage"]; }

/// The shell's inside over the applied field, for a shell whose radii are in the given ratio.
double shielding(double mu, double ratio) {
  return 1 / (1 + 2 * (mu - 1) * (mu - 1) * (1 - std::pow(ratio, 3)) / (9 * mu));
}

const double helmholtz_field = std::pow(0.8, 1.5) * mu0 * 1e3;  // T, with one ampere-turn for each mm of radius

/// The first of `regions` is on line 11.
std::string in_helmholtz_coils(const std::string& regions) {
  return R"(materials: {permalloy: {mu_r: 5000}}
coils: {h: {current: 1}}
geometry:
  kind: axisymmetric
  probes: {centre: {at: [0, 0]}}
  regions:
  - {rectangle: {x: [99, 101], y: [49, 51]}, coil: h, turns: 100}
  - {rectangle: {x: [99, 101], y: [-51, -49]}, coil: h, turns: 100}
)" + regions;
}

std::string ball(const std::string& radius, const std::string& keys = "") {
  return fmt::format("  - {{sector: {{r: [0, {}], angle: [-90, 90]}}, {}}}\n", radius, keys);
}

}  // namespace

TEST_CASE("segments with rounded corners are joined into their yoke, and the run says so") {
  for (const std::string name : {"segfault-rounded-segments", "rounded-segments-blow-up"}) {
    CAPTURE(name);
    const Solution solution = solve(fault(name));
    CHECK(solution["coenergy"] == Near{coenergy_in_ring(20, 22, 30), 0.005});
    CHECK(solution["accuracy.loops"] < 2000);
    CHECK(solution.warnings == Containing{".yaml:10: outlines that miss each other by up to"});
  }
}

TEST_CASE("200 rounded yokes solve at a small size, and agree with the whole ring") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const auto segments = static_cast<int>(3 + random() % 46);
    const double inner = 5 + static_cast<double>(random() % 1000) / 10;
    const double outer = inner * (1.1 + static_cast<double>(random() % 100) / 200);
    const double start = std::array{0.0, -180.0 / segments, 7.3}[random() % 3];
    const Yoke yoke{segments, 2 + trial % 4, inner, outer, start, trial % 16 < 12};
    INFO(yoke.text());
    const Solution solution = solve(yoke.text());
    CHECK(solution["coenergy"] == Near{coenergy_in_ring(0.9 * inner, inner, outer), 0.01});
    CHECK(solution["accuracy.loops"] < 5000);
  }
}

TEST_CASE("a joined yoke has no seam, and a tolerance of 0 keeps the seams") {
  const auto pieces_of = [](const std::string& keys) {
    const SharedModel model = model_from(Yoke{7, 2, 22, 30, 0, true}.text() + keys);
    return paint(drawing_of(*model)).edges.size();
  };
  CHECK(pieces_of("") <= 2 * 7 + 2);  // the arcs alone
  CHECK(pieces_of("  tolerance: 0\n") > 3 * 7);
}

TEST_CASE("a rounded magnet lies on its exact hub, with no gap between them") {
  const SharedModel model = model_from(R"(geometry:
  kind: rotary
  depth: 10
  regions:
  - {circle: {r: 24.5}, material: M350-50A}
  - {repeat: {index: k, count: 10}, rotate: 36*k, material: NdFeB, magnetization: [outward, inward],
     polygon: [[23.61, -6.55], [26.50, -7.35], {through: [27.50, 0]}, [26.50, 7.35], [23.61, 6.55], {through: [24.50, 0]}]}
)");
  const Domain domain(drawing_of(*model), {.seeks_symmetry = true});
  CHECK(domain.drawing.symmetry.sectors == 10);
  const Painting painting = paint(domain.drawing);
  CHECK(painting.visible_areas[0] == Near{pi * 24.5e-3 * 24.5e-3});
  CHECK(std::ranges::count_if(painting.edges,
                              [](const Painting::Edge& edge) { return std::min(edge.left, edge.right) == 0; }) == 10);
}

TEST_CASE("a gap between parallel faces adds its reluctance, on a mirror line and off it") {
  for (const std::string turn : {"0", "31"}) {
    const SharedModel model = core_halves(turn, "tolerance: 0");
    const double closed = reluctance(solve(model));
    for (const double gap : {0.01, 1e-3, 1e-4, 1e-5}) {
      CAPTURE(turn);
      CAPTURE(gap);
      const Solution solution = solve(core_halves(turn), {{"gap", gap}});
      // The formula leaves out the leakage round the coil, which is 1% of the flux at the widest gap.
      CHECK(reluctance(solution) - closed == Near{2 * gap * 1e-3 / (mu0 * 50e-6), 0.02, 0.005 * closed});
      CHECK(solution["accuracy.loops"] < 20'000);
      // The corners have two decimals.
      CHECK(solution.warnings.empty() == (gap == 0.01));
    }
  }
}

TEST_CASE("the user's tolerance closes a gap between parallel faces, or keeps it without a word") {
  const double closed = reluctance(solve(core_halves()));
  CHECK(reluctance(solve(core_halves("0", "tolerance: 10 um"), {{"gap", 0.01}})) == Near{closed, 0.01});
  const Solution kept = solve(core_halves("0", "tolerance: 0"), {{"gap", 0.001}});
  CHECK(reluctance(kept) > 2 * closed);
  CHECK(kept.warnings.empty());
  CHECK(solve(core_halves(), {{"gap", 0.001}}).warnings ==
        Containing{":13: the gap between the region and the region on line 12 is kept"});
  CHECK(refusal([] { solve(core_halves("0", "tolerance: 1")); }) ==
        Containing{":16: 'tolerance' is the widest gap to close"});
  CHECK(refusal([] { solve(core_halves("0", "tolerance: -1e-3")); }) == Containing{":16: "});
}

TEST_CASE("exact repeats keep their symmetry however near their outlines come") {
  const SharedModel model = fault("symmetry-lost");
  for (const double step : {1e-9, 1e-7, 1e-5, 1e-4}) {
    for (int k = -20; k <= 20; ++k) {
      const double tilt = 17.4633 + k * step;
      CAPTURE(tilt);
      const Domain domain(drawing_of(*model, {{"tilt", tilt}}), {.seeks_symmetry = true});
      CHECK(domain.drawing.symmetry.sectors == 8);
      CHECK(Mesher(domain).triangulation().points().size() < 2000);
    }
  }
}

TEST_CASE("a declared symmetry allows for the rounding of each segment") {
  const Yoke yoke{12, 2, 22, 30, 7.3, false};
  CHECK(solve(yoke.text() + "  symmetry: {antiperiodic: 2}\n")["coenergy"] ==
        Near{coenergy_in_ring(19.8, 22, 30), 0.01});
}

TEST_CASE("a film shields, whether it is drawn or is what a later region leaves") {
  const double expected = helmholtz_field * shielding(5000, 1 - 1e-4);
  CHECK(solve(fault("thin-film-vanishes"))["probes.centre.b_y"] == Near{expected, 0.01});
  const std::string hollow = ball("0.5", "name: film, material: permalloy") + ball("0.5 - 50e-6");
  CHECK(solve(in_helmholtz_coils(hollow))["probes.centre.b_y"] == Near{expected, 0.01});
}

TEST_CASE("a film that is too thin is refused by name") {
  const auto refusal_of = [](const std::string& regions) {
    return refusal([&] { solve(in_helmholtz_coils(regions)); });
  };
  CHECK(refusal_of("  - {name: film, rectangle: {x: [0, 1], y: [0, 1e-7]}, material: permalloy}\n") ==
        Containing{":11: the region 'film' is 0.1 nm thick"});
  const std::string full = ball("0.5", "name: film, material: permalloy");
  CHECK(refusal_of(full + ball("0.5 - 1e-7")) ==
        Containing{":11: what remains visible of the region 'film' is 0.1 nm thick"});
  CHECK(refusal_of(full + ball("0.499") + "  tolerance: 0.002\n") ==
        Containing{"'geometry.tolerance' would remove it"});
}

TEST_CASE("a loop of thin wire has its inductance") {
  for (const double wire : {0.05, 0.001}) {
    CHECK(solve(fault("thin-wire-loop"), {{"a", wire}})["coils.c.flux_linkage"] ==
          Near{mu0 * (std::log(8000 / wire) - 1.75), 0.01});
  }
}

TEST_CASE("cells can become as fine about a bead as about the coil beside it") {
  const SharedModel model = model_from(in_helmholtz_coils(ball("0.025", "material: permalloy")));
  const Domain domain(drawing_of(*model));
  Mesher mesher(domain);
  const Point spot{0.01e-3, 0.01e-3};
  const auto triangle = [&] { return mesher.triangulation().walk(0, spot, false).triangle; };
  for (int round = 0; round < 16; ++round) mesher.refine(std::array{RefinementMark{triangle(), 0.3}}, 100'000);
  const std::array<Point, 3> corners = mesher.triangulation().corners_of(triangle());
  CHECK(length(corners[1] - corners[0]) < 0.025e-3 / 1000);
}

TEST_CASE("borders that leave the domain open are an error") {
  const SharedModel model = core_halves();
  const Domain whole(drawing_of(*model));
  for (size_t missing = 0; missing < whole.borders.size(); ++missing) {
    Domain broken = whole;
    broken.borders.erase(broken.borders.begin() + static_cast<long>(missing));
    CHECK(refusal([&] { Mesher{broken}; }) == Containing{"outlines nearly touch"});
  }
}

}  // namespace emnet::test::joining_test
