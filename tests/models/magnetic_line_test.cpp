#include "support/magnetic_line.hpp"

#include <fmt/core.h>

#include <limits>

#include "base/core/constants.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::magnetic_line_test {
namespace {

constexpr MagneticLine line{0.8, 0.01, 0.05, 0.2, 150};
const double beta = std::sqrt(2 / (line.gap * line.core_width * line.mu_r));
const std::vector<MagneticLine::Conductor> conductor{{0.2, 1}};
const std::vector<MagneticLine::Conductor> winding{{0.1, 4}, {0.3, -4}, {0.4, 4}, {0.7, -4}};

/// The line in `cells` equal lengths, with 1 A in the coil `one` or `many`, which are the two windings above.
Solution ladder(int cells, const std::string& driven) {
  std::string text = fmt::format(R"(parameters: {{cells: {}, one: 0, many: 0}}
materials: {{core: {{mu_r: 150}}}}
coils: {{one: {{current: one}}, many: {{current: many}}}}
network:
  - {{repeat: {{index: k, count: cells}}, name: "gap{{k}}", type: rectangle, from: back, to: "n{{k}}", length: 10, width: 800/cells, depth: 200}}
)",
                                 cells);
  for (int k = 1; k < cells; ++k) {
    const auto turns_of = [&](MagneticLine::Winding conductors) {
      double turns = 0;
      for (const auto& [position, count] : conductors) turns += std::lround(position / 0.8 * cells) == k ? count : 0;
      return turns;
    };
    text += fmt::format(
        "  - {{type: rectangle, from: n{}, to: n{}, length: 2*800/cells, width: 50, depth: 200, material: core, "
        "coils: {{one: {}, many: {}}}}}\n",
        k - 1, k, turns_of(conductor), turns_of(winding));
  }
  return solve(text, {{driven, 1}});
}

}  // namespace

TEST_CASE("one conductor's gap field is the paper's eqs. 5 and 12-15") {
  // The paper prints the signs of eq. 5 amiss; these are the ones that meet its conditions, eqs. 6, 8 and 10.
  const double before = std::exp(2 * beta * 0.2);
  const double after = std::exp(2 * beta * 0.6);
  const double scale = mu0 / line.gap / (2 * (before * after - 1));
  for (const double x : {-0.2, -0.01, 0.01, 0.3, 0.6}) {
    const double rising = std::exp(beta * x);
    const double expected =
        x < 0 ? (after - 1) * (before * rising + 1 / rising) : -(before - 1) * (rising + after / rising);
    CHECK(line.gap_field(conductor, 0.2 + x) == Near{scale * expected});
  }
}

TEST_CASE("a winding's inductance is the integral of its gap field over its coils") {
  const auto field = [](double x) { return line.gap_field(winding, x); };
  const double linked = -4 * line.depth * (integral(field, 0.1, 0.3) + integral(field, 0.4, 0.7));
  CHECK(line.inductance(winding, winding) == Near{linked, 1e-5});
}

TEST_CASE("a line with ideal iron shares the step by lengths, and a very long one in halves") {
  MagneticLine ideal = line;
  ideal.mu_r = std::numeric_limits<double>::infinity();
  CHECK(ideal.gap_field(conductor, 0.1) == Near{0.75 * mu0 / line.gap});
  CHECK(ideal.gap_field(conductor, 0.2) == Near{0.25 * mu0 / line.gap});
  MagneticLine endless = line;
  endless.length = 2000;
  const std::vector<MagneticLine::Conductor> middle{{1000, 1}};
  CHECK(endless.gap_field(middle, 999.9) == Near{mu0 / (2 * line.gap) * std::exp(-0.1 * beta)});
}

TEST_CASE("a ladder converges to the line as the square of its step") {
  for (const auto& [name, driven] : {std::pair{std::string("one"), conductor}, {"many", winding}}) {
    const auto errors = [&, &name = name, &driven = driven](int cells) {
      const Solution solution = ladder(cells, name);
      const double step = line.length / cells;
      double field = 0;
      for (int k = 0; k < cells; ++k) {
        const double b = solution[fmt::format("branches.gap{}.b", k)];
        field = std::max(field, std::abs(b - line.gap_field(driven, (k + 0.5) * step)));
      }
      return std::array{field / (mu0 * driven[0].turns / line.gap),
                        std::abs(solution["coils.many.flux_linkage"] / line.inductance(winding, driven) - 1)};
    };
    const std::array coarse = errors(32);
    const std::array fine = errors(64);
    for (size_t k = 0; k < 2; ++k) {
      CHECK(fine[k] < 0.002);
      CHECK(coarse[k] / fine[k] == Near{4, 0.05});
    }
  }
}

}  // namespace emnet::test::magnetic_line_test
