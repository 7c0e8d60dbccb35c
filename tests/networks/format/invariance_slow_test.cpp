// Random models, each written in several ways that describe one machine.
#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "base/core/text.hpp"
#include "geometry/drawing/point.hpp"
#include "support/checks.hpp"
#include "support/drawings.hpp"

namespace emnet::test::invariance_test {
namespace {

struct Wording {
  std::string unit = "mm";
  double per_millimetre = 1;
  bool with_units = false;  // each length is written in cm, with that unit
  unsigned order = 0;       // a seed for the entries' order; 0 keeps it
  bool mirrored = false;
  Point shift;
};

const std::vector<Wording> other_words{{"m", 1e-3}, {"in", 1 / 25.4}, {"m", 1e-3, true}, {.order = 1}, {.order = 2}};

class Writer {
 public:
  Writer(unsigned seed, Wording wording) : random_(seed), wording_(std::move(wording)) {}

  /// A ring of saturating tubes, with chords of air and a magnet across it.
  SharedModel network() {
    const int nodes = 3 + static_cast<int>(between(0, 5));
    std::vector<std::string> entries;
    const auto add = [&](int from, int to, const std::string& keys, const std::string& along) {
      const std::string width = length(between(5, 20));
      entries.push_back(fmt::format("{{name: b{}, from: n{}, to: n{}, length: {}, width: {}, depth: {}, {}}}",
                                    entries.size(), from, to, along, width, length(10), keys));
    };
    for (int k = 0; k < nodes; ++k) {
      const std::string winding = fmt::format("coil: {}, turns: {}", k % 2 == 0 ? "A" : "B", between(-300, 300));
      add(k, (k + 1) % nodes, "type: rectangle, material: M470-50A, " + winding, length(between(20, 80)));
      add(k, static_cast<int>(between(0, nodes)), "type: rectangle", fmt::format("gap*{}", between(1, 3)));
    }
    add(0, 1, "type: magnet, material: NdFeB", length(between(2, 6)));
    return model(
        {"coils: {" + listed({"A: {current: i}", "B: {current: -i/2}"}) + "}", "network: [" + listed(entries) + "]"},
        1);
  }

  /// A lopsided core with a magnet in it pulls on a keeper. No two regions overlap, so their order has no meaning.
  SharedModel drawing() {
    const double window = between(12, 20);
    const double left = between(5, 9);
    const double right = left + window;
    const double end = right + between(5, 9);
    const double overhang = between(-3, 4);
    const std::string iron = "material: M470-50A";
    const std::string turns = fmt::format("coil: A, turns: {}*", wording_.mirrored ? -200 : 200);
    const std::vector<std::string> entries{
        rectangle(0, left, -15, 0, iron),
        rectangle(right, end, -15, 0, iron),
        rectangle(0, left + 4, -22, -15, iron),
        rectangle(left + 4, left + 7, -22, -15,
                  fmt::format("material: NdFeB, magnetization: {}", wording_.mirrored ? 180 : 0)),
        rectangle(left + 7, end, -22, -15, iron),
        rectangle(left + 1, left + 5, -12, -2, turns + "1"),
        rectangle(-5, -1, -12, -2, turns + "-1"),
        rectangle(overhang, end + 6, 0, 6, iron + ", body: keeper")};
    return model({"coils: {A: {current: i}}",
                  fmt::format("geometry: {{kind: planar, depth: {}, regions: [{}]}}", length(30), listed(entries))},
                 between(0.6, 2));
  }

 private:
  double between(double low, double high) { return low + (high - low) * static_cast<double>(random_()) / 4294967296.0; }

  std::string length(double millimetres) const {
    return wording_.with_units ? fmt::format("{} cm", millimetres / 10)
                               : fmt::format("{}", millimetres * wording_.per_millimetre);
  }

  std::string rectangle(double x0, double x1, double y0, double y1, const std::string& keys) const {
    const auto x = [&](double at) { return length((wording_.mirrored ? -at : at) + wording_.shift.x); };
    const auto y = [&](double at) { return length(at + wording_.shift.y); };
    return fmt::format("{{rectangle: {{x: [{}, {}], y: [{}, {}]}}, {}}}", x(x0), x(x1), y(y0), y(y1), keys);
  }

  std::string listed(std::vector<std::string> entries) const {
    if (wording_.order != 0) std::ranges::shuffle(entries, std::mt19937(wording_.order));
    return joined(entries);
  }

  SharedModel model(std::vector<std::string> sections, double gap) {
    const bool is_drawn = sections.back().starts_with("geometry");
    const std::string pivot =
        is_drawn ? fmt::format(", pivot: [{}, {}]", length(wording_.shift.x), length(wording_.shift.y)) : "";
    sections.insert(
        sections.end(),
        {"emnet: 1", "units: {length: " + wording_.unit + "}", "bodies: {keeper: {translate: [0, gap]" + pivot + "}}",
         "parameters: {" + listed({"gap: 2*half", "half: " + length(gap / 2), fmt::format("i: {}", between(1, 9))}) +
             "}"});
    return std::make_shared<Model>(SourceFile{"random.yaml", "{" + listed(sections) + "}"}, "");
  }

  std::mt19937 random_;
  Wording wording_;
};

}  // namespace

TEST_CASE("a lumped network gives the same results in other units and in another order") {
  const auto results = [](unsigned seed, const Wording& wording) {
    return solve(Writer(seed, wording).network(), {},
                 {.only = {"coenergy", "coils", "bodies", "inductance", "branches"}})
        .values;
  };
  for (unsigned seed = 1; seed <= 30; ++seed) {
    CAPTURE(seed);
    const Values expected = results(seed, {});
    for (const Wording& wording : other_words) check_same(results(seed, wording), expected, 1e-6);
  }
}

TEST_CASE("a drawing gives the same results in other units, in another order, shifted and mirrored") {
  std::vector<Wording> wordings = other_words;
  wordings.insert(wordings.end(), {{.shift = {137, -41}}, {.mirrored = true}});
  constexpr double accuracy = 0.003;
  for (unsigned seed = 1; seed <= 4; ++seed) {
    CAPTURE(seed);
    const Solution expected = solve(Writer(seed, {}).drawing(), {}, {.accuracy = accuracy});
    for (const Wording& wording : wordings) {
      Values actual = solve(Writer(seed, wording).drawing(), {}, {.accuracy = accuracy}).values;
      for (const char* odd : {"bodies.keeper.force_x", "bodies.keeper.torque"})
        actual.at(odd) *= wording.mirrored ? -1 : 1;
      // Each has its own cells, and is within the accuracy of the one exact answer.
      CHECK(worst_main_difference(actual, expected.values) < 2 * accuracy);
    }
  }
}

}  // namespace emnet::test::invariance_test
