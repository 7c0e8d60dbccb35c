// Seeded heaps of shapes, half of them on a grid so that outlines coincide, touch and run tangent.

#include <fmt/core.h>

#include <cstdlib>
#include <random>

#include "geometry/mesh/mesh.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"

namespace emnet::test::random_drawings_test {
namespace {

class RandomDrawing {
 public:
  explicit RandomDrawing(unsigned seed) : random_(seed), on_grid_(seed % 2 == 0) {}

  std::string text() {
    std::string regions;
    for (unsigned count = 2 + random_() % 7; count > 0; --count) {
      const std::string outline = shape();
      const std::array<std::string, 4> fillings{"material: M470-50A", "material: iron", "material: air",
                                                fmt::format("material: NdFeB, magnetization: {}", size(0, 360))};
      const double turn = on_grid_ ? 45.0 * (random_() % 8) : size(0, 360);
      const std::array shift{size(-4, 4), size(-4, 4)};
      regions += fmt::format("  - {{name: r{}, {}, rotate: {}, translate: [{}, {}], {}}}\n", count, outline, turn,
                             shift[0], shift[1], fillings[random_() % 4]);
    }
    return "materials: {iron: {mu_r: 2000}}\ngeometry:\n  kind: planar\n  depth: 10\n  regions:\n" + regions +
           "  - {name: source, circle: {r: 2, center: [6, 0]}, material: NdFeB, magnetization: 0}\n";
  }

 private:
  double size(int low, int high) {
    const double value = low + (high - low) * (static_cast<double>(random_()) / std::mt19937::max());
    return on_grid_ ? std::round(value) : value;
  }

  std::string shape() {
    const double a = size(1, 5);
    const double b = size(1, 5);
    const double c = size(1, 5);
    switch (random_() % 6) {
      case 0:
        return fmt::format("rectangle: {{x: [0, {}], y: [0, {}]}}", a, b);
      case 1:
        return fmt::format("circle: {{r: {}}}", a);
      case 2:
        return fmt::format("sector: {{r: [{}, {}], angle: [0, {}]}}", a - 1, a + b, 45 * c);
      case 3:
        return fmt::format("tooth: {{r: [{}, {}], width: {}}}", a, a + b, std::min(a, c));
      case 4:
        return fmt::format("polygon: [[0, 0], [{}, 0], [{}, {}]]", 2 * a, 2 * b, c * c / 10);
      default:
        return fmt::format("polygon: [[0, 0], {{arc: {}}}, [{}, 0], [{}, {}]]", 20 * c, a, a / 2, b);
    }
  }

  std::mt19937 random_;
  bool on_grid_;
};

/// EMNET_SEEDS asks for a longer run.
unsigned seed_count(unsigned usual) {
  const char* wanted = std::getenv("EMNET_SEEDS");
  return wanted == nullptr ? usual : std::stoul(wanted);
}

}  // namespace

TEST_CASE("cells fill each region of a random drawing exactly, and none is folded") {
  for (unsigned seed = 0; seed < seed_count(300); ++seed) {
    const std::string text = RandomDrawing(seed).text();
    INFO("seed ", seed, "\n", text);
    const SharedModel model = model_from(text);
    const Domain domain(drawing_of(*model));
    std::optional<Mesher> mesher;
    const std::string outcome = refusal([&] { mesher.emplace(domain); });
    CHECK(outcome == "accepted");
    if (!mesher) continue;

    std::vector<double> areas(domain.drawing.regions.size());
    bool folded = false;
    for (const Cell& cell : Mesh(*mesher).cells) {
      // The area element is quadratic, so the middles of the sides integrate it exactly.
      for (const Barycentric& barycentric :
           {Barycentric{0.5, 0.5, 0}, Barycentric{0, 0.5, 0.5}, Barycentric{0.5, 0, 0.5}}) {
        const auto [u, v] = cell.tangents(barycentric);
        folded = folded || cross(u, v) <= 0;
        if (cell.region != no_region) areas[cell.region] += cross(u, v) / 6;
      }
    }
    CHECK(!folded);
    const std::vector<double> painted = paint(domain.drawing).visible_areas;
    for (size_t k = 0; k < areas.size(); ++k) CHECK(areas[k] == Near{painted[k], 1e-3, 1e-8});
  }
}

TEST_CASE("a random drawing solves, to the same co-energy when it is turned") {
  for (unsigned seed = 0; seed < seed_count(300) / 5; ++seed) {
    std::string text = RandomDrawing(seed).text();
    INFO("seed ", seed, "\n", text);
    const Solution upright = solve(text);
    text.replace(text.find("  regions:\n"), 11, "  regions:\n- rotate: 17\n  regions:\n");
    for (size_t at = text.find("\n- rotate"); at != std::string::npos; at = text.find('\n', at + 1))
      text.insert(at + 1, "  ");
    CHECK(solve(text)["coenergy"] == Near{upright["coenergy"], 0.01});
  }
}

}  // namespace emnet::test::random_drawings_test
