#include "support/random_network.hpp"

#include <fmt/core.h>

#include <random>

#include "materials/library/library.hpp"

namespace emnet::test {
namespace {

/// The standard fixes mt19937's numbers, but neither its distributions nor the order in which arguments are evaluated.
/// So the draws are made here, one to a statement.
class Generator {
 public:
  explicit Generator(unsigned seed) : engine_(seed) {}

  std::string network() {
    text_ = "materials:\n";
    for (const char* name : {"s0", "s1", "s2"}) add_steel(name);
    text_ += "coils:\n";
    for (const char* name : {"A", "B"})
      text_ += fmt::format("  {}: {{current: {:.6g}}}\n", name, either_sign(1e-3, 2e3));
    text_ += "network:\n";

    const int nodes = 3 + below(38);
    for (int k = 0; k < nodes; ++k) add_branch(k, (k + 1) % nodes);
    const int row = 2 + below(5);
    const int layout = below(3);
    for (int k = 0; k < nodes; ++k) {
      if (layout == 1 && 2 * k + 2 < nodes) add_branch(k, nodes - 1 - k);
      if (layout == 2 && k + row < nodes) add_branch(k, k + row);
    }
    for (int chords = below(nodes); chords > 0; --chords) {
      const int from = below(nodes);
      add_chord(from, (from + 1 + below(nodes - 1)) % nodes);
    }
    return text_;
  }

 private:
  int below(size_t count) { return static_cast<int>(engine_() % count); }

  /// Evenly spread in the logarithm.
  double between(double low, double high) {
    return low * std::pow(high / low, static_cast<double>(engine_()) / 0x1p32);
  }

  double either_sign(double low, double high) {
    const double size = between(low, high);
    return below(2) == 0 ? size : -size;
  }

  const std::string& library_name(bool steel) {
    while (true) {
      const LibraryMaterial& material = material_library()[below(material_library().size())];
      if (static_cast<bool>(material.table) == steel) return material.name;
    }
  }

  void add_steel(const std::string& name) {
    text_ += fmt::format("  {}: {{base: {}", name, library_name(true));
    if (below(3) == 0) text_ += ", interpolation: linear";
    if (below(3) == 0) key("stacking_factor", between(0.9, 1));
    text_ += "}\n";
  }

  void open(int from, int to, const std::string& type) {
    text_ += fmt::format("  - {{name: b{}, from: n{}, to: n{}, type: {}", branches_++, from, to, type);
  }

  void key(const std::string& name, double value) { text_ += fmt::format(", {}: {:.6g}", name, value); }

  void pair(const std::string& name, double least_ratio) {
    const double first = between(3, 40);
    text_ += fmt::format(", {}: [{:.6g}, {:.6g}]", name, first, first * between(least_ratio, 4));
  }

  void box(double shortest, double longest) {
    key("length", between(shortest, longest));
    key("width", between(2, 50));
  }

  /// The first branch is of steel and wound, so that every network has something to saturate.
  void add_branch(int from, int to) {
    const bool first = branches_ == 0;
    const int kind = below(first ? 7 : 10);
    if (kind < 3) {
      open(from, to, "rectangle");
      box(3, 200);
    } else if (kind < 5) {
      open(from, to, "taper");
      key("length", between(3, 100));
      pair("width", 0.25);
    } else if (kind < 7) {
      open(from, to, kind == 5 ? "sector, flux: radial" : "sector");
      pair("r", 1.1);
      key("angle", between(10, 180));
    } else if (kind < 9) {
      open(from, to, "rectangle");
      box(0.02, 10);
    } else {
      open(from, to, "magnet, material: " + library_name(false));
      box(1, 15);
    }
    key("depth", between(5, 100));
    if (kind < 7) text_ += fmt::format(", material: s{}", below(3));
    if (first || below(6) == 0) {
      text_ += first || below(2) == 0 ? ", coil: A" : ", coil: B";
      key("turns", either_sign(10, 500));
    }
    text_ += "}\n";
  }

  void add_chord(int from, int to) {
    const int kind = below(12);
    if (kind > 3 || (kind == 0 && has_ideal_source_)) return add_branch(from, to);
    if (kind == 0) {
      has_ideal_source_ = true;  // several could close a loop without reluctance
      open(from, to, "mmf_source");
      key("value", either_sign(1, 1e4));
    } else if (kind == 1) {
      open(from, to, "flux_source");
      key("value", either_sign(1e-6, 2e-3));
    } else {
      open(from, to, "permeance");
      key("value", kind == 2 ? between(1e-10, 1e-4) : 0);
    }
    text_ += "}\n";
  }

  std::mt19937 engine_;
  std::string text_;
  int branches_ = 0;
  bool has_ideal_source_ = false;
};

}  // namespace

std::string random_network(unsigned seed) { return Generator(seed).network(); }

}  // namespace emnet::test
