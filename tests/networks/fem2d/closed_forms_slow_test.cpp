#include <fmt/core.h>

#include <complex>

#include "base/core/constants.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"

namespace emnet::test::closed_forms_test {

TEST_CASE("a round magnet in open space") {
  const Solution solution = solve(model_from(R"(materials: {magnet: {br: 1.2, mu_r: 1.1}}
geometry:
  kind: planar
  depth: 100
  probes:
    round: {arc: {r: 10, angle: [0, 90]}, count: 4}
    out: {line: [[6, 0], [12, 0]], count: 3}
  regions:
    - {name: rod, circle: {r: 5}, material: magnet, magnetization: 0}
)"),
                                  {}, {.accuracy = 1e-3});
  const double b = 1.2 / (1 + 1.1);
  const double h = (b - 1.2) / (mu0 * 1.1);
  CHECK(solution["magnets.rod.b"] == Near{b, 1e-3});
  CHECK(solution["magnets.rod.h"] == Near{h, 1e-3});
  CHECK(solution["regions.rod.b_mean"] == Near{b, 1e-3});
  CHECK(solution["regions.rod.b_peak"] == Near{b, 0.01});
  CHECK(solution["coenergy"] == Near{1.2 * h / 2 * pi * 25e-6 * 0.1, 0.01});  // Br H / 2, since B H sums to 0
  for (int k = 0; k < 4; ++k) {
    const std::string sample = fmt::format("probes.round.{}.", k);
    CHECK(solution[sample + "angle"] == Near{30.0 * k});
    CHECK(solution[sample + "b_normal"] == Near{b / 4 * std::cos(30 * k * degree), 0, 0.01 * b / 4});
    CHECK(solution[sample + "b_tangential"] == Near{b / 4 * std::sin(30 * k * degree), 0, 0.01 * b / 4});
  }
  CHECK(solution["probes.out.1.distance"] == Near{3e-3});
  CHECK(solution["probes.out.1.b_tangential"] == Near{b * 25 / 81, 0.01});
}

TEST_CASE("a spherical magnet, on the axis and off it") {
  const Solution solution = solve(R"(materials: {magnet: {br: 1.2, mu_r: 1.1}}
geometry:
  kind: axisymmetric
  probes: {pole: {at: [0, 10]}, equator: {at: [10, 0]}, slant: {at: [6, 8]}}
  regions:
    - {polygon: [[0, -5], {arc: 180}, [0, 5]], material: magnet, magnetization: 90}
)");
  const double b = 2 * 1.2 / (2 + 1.1);
  CHECK(solution["magnets.magnet.b"] == Near{b, 0.01});
  CHECK(solution["probes.pole.b_y"] == Near{b / 8, 0.01});
  CHECK(solution["probes.pole.b_x"] == 0);
  CHECK(solution["probes.equator.b_y"] == Near{-b / 16, 0.01});
  CHECK(solution["probes.slant.b_x"] == Near{b / 16 * 3 * 0.6 * 0.8, 0.01});
}

TEST_CASE("the error of a force too weak for the accuracy is given in newtons") {
  const SharedModel model = model_from(R"(parameters: {z: 25}
materials: {magnet: {br: 1.2, mu_r: 1}}
bodies: {ball: {translate: [0, z]}}
geometry:
  kind: axisymmetric
  regions:
    - {polygon: [[0, -10], {arc: 180}, [0, 10]], material: magnet, magnetization: 90}
    - {polygon: [[0, -10], {arc: 180}, [0, 10]], material: magnet, magnetization: 90, body: ball}
)");
  const double moment = 1.2 / mu0 * 4 * pi / 3 * 1e-6;
  for (const double z : {25.0, 200.0, 1000.0}) {
    const Solution solution = solve(model, {{"z", z}});
    const double pull = 3 * mu0 * moment * moment / (2 * pi * std::pow(z * 1e-3, 4));
    CHECK(solution["bodies.ball.force_y"] == Near{-pull, 0, 2 * solution["accuracy.force_error"]});
  }
}

TEST_CASE("a flux linkage that symmetry makes zero needs no huge network") {
  const Solution solution = solve(R"(coils: {main: {current: 0}}
geometry:
  kind: planar
  depth: 50
  regions:
    - {circle: {r: 30}, material: M470-50A}
    - {circle: {r: 2, center: [0, 15*(-1)^k]}, coil: main, turns: 50*(-1)^k, repeat: {index: k, count: 2}}
    - {circle: {r: 10}, material: NdFeB, magnetization: 90}
)");
  CHECK(solution["coils.main.flux_linkage"] == Near{0, 0, 1e-3 * 50 * 1.2 * 20e-3 * 50e-3});
  CHECK(solution["accuracy.loops"] < 20'000);
}

TEST_CASE("a thick coil has the field of its closed form at its centre") {
  const Solution solution = solve(R"(coils: {main: {current: 2}}
geometry:
  kind: axisymmetric
  probes: {centre: {at: [0, 0]}}
  regions: [{rectangle: {x: [10, 20], y: [-15, 15]}, coil: main, turns: 300}]
)");
  const double density = 600 / 300e-6;
  CHECK(solution["probes.centre.b_y"] ==
        Near{mu0 * density * 15e-3 * (std::asinh(20 / 15.0) - std::asinh(10 / 15.0)), 0.01});
}

TEST_CASE("two round wires repel, and have the inductance of a line, even with no current") {
  const SharedModel model = model_from(R"(parameters: {i: 100, back: -1}
coils: {line: {current: i}}
bodies: {wire: {}}
geometry:
  kind: planar
  depth: 1000
  regions:
    - {circle: {r: 2}, coil: line, turns: back}
    - {circle: {r: 2, center: [10, 0]}, coil: line, turns: 1, body: wire}
)");
  const double inductance = mu0 / pi * (std::log(10 / 2.0) + 0.25);
  const Solution driven = solve(model, {}, {.accuracy = 0.002});
  CHECK(driven["bodies.wire.force_x"] == Near{mu0 * 100 * 100 / (2 * pi * 0.01), 0.002});
  CHECK(driven["coils.line.flux_linkage"] == Near{100 * inductance, 0.002});
  CHECK(driven.warnings.empty());

  const Solution idle = solve(model, {{"i", 0}});
  CHECK(idle["bodies.wire.force_x"] == 0);
  CHECK(idle["inductance.incremental.line.line"] == Near{inductance, 0.01});
  CHECK(solve(model, {{"back", -0.9}}).warnings == Containing{"the coil currents do not sum to zero"});
}

TEST_CASE("a saturated ring has B(H) at every radius, whether it is drawn whole or as four sectors") {
  // Between a wire and its coaxial return, H = I / (2 pi r) whatever the material. Saturation axis by axis would show.
  const auto model = [](const std::string& ring) {
    return model_from(R"(parameters: {i: 1}
materials: {steel: {bh: [[100, 1], [1000, 1.4], [10000, 1.6]], interpolation: linear}}
coils: {main: {current: i}}
geometry:
  kind: rotary
  depth: 1000
  regions:
    - {circle: {r: 4}, coil: main, turns: 1}
    - {sector: {r: [24, 25]}, coil: main, turns: -1}
    - {name: ring, material: steel, )" +
                      ring + "}\n");
  };
  const auto b_at = [](double h) {
    return h < 100 ? h / 100
                   : (h < 1000 ? 1 + (h - 100) / 2250 : (h < 1e4 ? 1.4 + (h - 1000) / 45000 : 1.6 + mu0 * (h - 1e4)));
  };
  for (const double current : {8.0, 100.0, 1e5}) {
    CAPTURE(current);
    const auto b = [&](double r) { return b_at(current / (2 * pi * r)); };
    const double in_return = integral([](double r) { return std::pow((625 - r * r) / 49, 2) / r; }, 24, 25);
    const double in_air = mu0 * current / (2 * pi) * (0.25 + std::log(10 / 4.0) + std::log(24 / 20.0) + in_return);
    for (const char* ring : {"sector: {r: [10, 20]}",
                             "sector: {r: [10, 20], angle: [0, 90]}, repeat: {index: k, count: 4}, rotate: 90*k"}) {
      const Solution solution = solve(model(ring), {{"i", current}});
      CHECK(solution["coils.main.flux_linkage"] == Near{in_air + integral(b, 0.01, 0.02), 0.01});
      CHECK(solution["regions.ring.b_mean"] ==
            Near{integral([&](double r) { return 2 * r * b(r); }, 0.01, 0.02) / 3e-4, 0.01});
      CHECK((solution.warnings.find("'steel' is driven past the end") != std::string::npos) == (current > 1000));
    }
  }
}

TEST_CASE("two round magnets act on each other as dipoles, sliding past or turning, on one network") {
  for (const std::string motion : {"translate: [x, 14]", "translate: [5, 14], rotate: theta"}) {
    CAPTURE(motion);
    const bool turns = motion.ends_with("theta");
    const SharedModel model = model_from(fmt::format(R"(parameters: {{x: 5, theta: 0}}
materials: {{magnet: {{br: 1, mu_r: 1}}}}
bodies: {{rod: {{{}}}}}
geometry:
  kind: planar
  depth: 1000
  regions:
    - {{circle: {{r: 5}}, material: magnet, magnetization: 90}}
    - {{circle: {{r: 5}}, material: magnet, magnetization: 20, body: rod}}
)",
                                                     motion));
    const std::vector<Values> rows = sweep_rows(model, {turns ? "theta=-30:35:390" : "x=-12:2:12"});
    for (const Values& row : rows) {
      // With moments m and n and the distance z as complex numbers, the co-energy is mu0 Re(m n / z^2) / (2 pi).
      const std::complex<double> z((turns ? 5 : row.at("x")) * 1e-3, 14e-3);
      const double moment = pi * 25e-6 / mu0;
      const auto coenergy =
          std::polar(mu0 / (2 * pi) * moment * moment, (110 + (turns ? row.at("theta") : 0)) * degree) / (z * z);
      const std::complex<double> force = std::conj(-2.0 * coenergy / z);
      CHECK(row.at("bodies.rod.force_x") == Near{force.real(), 0, 0.01 * std::abs(force)});
      CHECK(row.at("bodies.rod.force_y") == Near{force.imag(), 0, 0.01 * std::abs(force)});
      CHECK(row.at("bodies.rod.torque") == Near{-coenergy.imag(), 0, 0.01 * std::abs(coenergy)});
    }
    CHECK(rows.back().at("accuracy.loops") <= 1.2 * rows.front().at("accuracy.loops"));
  }
}

}  // namespace emnet::test::closed_forms_test
