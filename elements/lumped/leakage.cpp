#include "elements/lumped/leakage.hpp"

#include "base/core/error.hpp"

namespace emnet {
namespace {

// The probable flux paths of H. C. Roters, Electromagnetic Devices (1941), chapter 5. A path that runs from a pole to a
// plane is half of the one that runs between two poles, and has twice its permeance.
constexpr double half_cylinder = 0.26;         // times mu0 and the edge's length
constexpr double quarter_sphere = 0.077;       // times mu0 and the gap
constexpr double quarter_sphere_shell = 0.25;  // times mu0 and the shell's thickness

/// A permeance that is a constant times one length.
class Proportional final : public SingleBranch {
 public:
  Proportional(Entry& entry, std::string_view key, double factor)
      : SingleBranch(entry, {key}), factor_(factor), size_(entry.number(key, Quantity::length, Sign::not_negative)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    circuit.add_permeance(from(), to(), mu0 * factor_ * in[size_]);
    return 0;
  }

 private:
  double factor_;
  Input size_;
};

/// Circular flux lines that turn through `angle`, between two radii.
class Shell final : public SingleBranch {
 public:
  Shell(Entry& entry, double angle)
      : SingleBranch(entry, {"r", "depth"}),
        angle_(angle),
        radii_(entry.pair("r", Quantity::length, Sign::positive)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const Dual ratio = in[radii_.second] / in[radii_.first];
    if (ratio.value < 1) throw ValueError("'r' is [inner, outer], but the first is the larger");
    circuit.add_permeance(from(), to(), mu0 / angle_ * in[depth_] * log(ratio));
    return 0;
  }

 private:
  double angle_;
  InputPair radii_;
  Input depth_;
};

/// Flux straight across a slot. Where conductors fill it, the MMF across it grows from its bottom with the current
/// enclosed, and the permeance is the one that stores the same energy under the whole MMF.
class Slot final : public SingleBranch {
 public:
  explicit Slot(Entry& entry)
      : SingleBranch(entry, {"width", "height", "depth", "winding"}),
        wound_(entry.choice("winding", {"uniform", "none"}) == 0),
        height_(entry.number("height", Quantity::length, Sign::not_negative)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)) {
    if (entry.is_list("width")) {
      width_ = entry.pair("width", Quantity::length, Sign::positive);
    } else {
      width_.first = width_.second = entry.number("width", Quantity::length, Sign::positive);
    }
  }

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const Dual bottom = in[width_.first];
    const Dual flare = in[width_.second] / bottom - 1;
    const Dual shape = wound_ ? wound_shape(flare) : log1p_over(flare);
    circuit.add_permeance(from(), to(), mu0 * in[depth_] * in[height_] / bottom * shape);
    return 0;
  }

 private:
  /// The integral over the height of (enclosed share of the area)^2 / (width / width at the bottom).
  static Dual wound_shape(const Dual& flare) {
    const Dual area = 1 + flare / 2;
    Dual sum;
    if (std::abs(flare.value) < 0.1) {
      // With w = 1 + flare x, the integrand's numerator over w is x^2 + flare^2 x^4 / (4 w); expand 1 / w.
      Dual power = flare * flare / 4;
      sum = 1.0 / 3;
      for (int n = 5; n < 22; ++n, power = -power * flare) sum += power / n;
    } else {
      const Dual square = (1 + flare) * (1 + flare);
      sum = ((square * square - 1) / 4 - (square - 1) + log1p(flare)) / (4 * flare * flare * flare);
    }
    return sum / (area * area);
  }

  bool wound_;
  Input height_, depth_;
  InputPair width_;
};

}  // namespace

std::unique_ptr<Element> make_half_cylinder(Entry& entry) {
  return std::make_unique<Proportional>(entry, "depth", half_cylinder);
}
std::unique_ptr<Element> make_quarter_cylinder(Entry& entry) {
  return std::make_unique<Proportional>(entry, "depth", 2 * half_cylinder);
}
std::unique_ptr<Element> make_half_shell(Entry& entry) { return std::make_unique<Shell>(entry, pi); }
std::unique_ptr<Element> make_quarter_shell(Entry& entry) { return std::make_unique<Shell>(entry, pi / 2); }
std::unique_ptr<Element> make_quarter_sphere(Entry& entry) {
  return std::make_unique<Proportional>(entry, "gap", quarter_sphere);
}
std::unique_ptr<Element> make_eighth_sphere(Entry& entry) {
  // Its gap, pole to plane, is half that of the quarter sphere that it halves.
  return std::make_unique<Proportional>(entry, "gap", 4 * quarter_sphere);
}
std::unique_ptr<Element> make_quarter_sphere_shell(Entry& entry) {
  return std::make_unique<Proportional>(entry, "thickness", quarter_sphere_shell);
}
std::unique_ptr<Element> make_eighth_sphere_shell(Entry& entry) {
  return std::make_unique<Proportional>(entry, "thickness", 2 * quarter_sphere_shell);
}
std::unique_ptr<Element> make_slot(Entry& entry) { return std::make_unique<Slot>(entry); }

}  // namespace emnet
