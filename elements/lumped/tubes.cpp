#include "elements/lumped/tubes.hpp"

#include <fmt/core.h>

#include "base/core/error.hpp"
#include "base/core/quadrature.hpp"

namespace emnet {
namespace {

class Tube : public SingleBranch {
 public:
  bool has_section() const final { return true; }

 protected:
  Tube(Entry& entry, std::initializer_list<std::string_view> keys, bool magnet = false) : SingleBranch(entry, keys) {
    entry.use_material(magnet);
  }

  double add_uniform(Circuit& circuit, const Material& material, const Dual& length, const Dual& area) const {
    if (area.value > 0) {
      circuit.slices.push_back({length, area});
      circuit.add_tube(from(), to(), material, circuit.slices.size() - 1);
    } else if (length.value == 0) {
      throw ValueError("a tube with neither length nor section has no defined permeance");
    } else if (material.curve && area.varies()) {
      throw ValueError("the force on a saturating tube is not defined where its section vanishes");
    } else {
      Branch& branch = circuit.add_permeance(from(), to(), mu0 * material.mu_r * area / length);
      branch.mmf = material.remanence * length / (mu0 * material.mu_r);
    }
    return area.value;
  }

  /// Width and depth change linearly along the length. The slices are the points of a quadrature of H along the tube,
  /// closer where it is narrow, so that it saturates there first.
  double add_tapered(Circuit& circuit, const Material& material, const Dual& length, const std::array<Dual, 2>& width,
                     const std::array<Dual, 2>& depth) const {
    constexpr double growth = 0.05;  // of a side over one panel; the knee of a steel is about this wide in B
    const auto stride = [](const std::array<Dual, 2>& side, double at) {
      const double change = side[1].value - side[0].value;
      return change == 0 ? 1 : growth * (side[0].value + at * change) / std::abs(change);
    };
    for (const auto& side : {width, depth}) {
      if (std::max(side[0].value, side[1].value) > 1e6 * std::min(side[0].value, side[1].value)) {
        throw ValueError("one end of the tube is over a million times the other");
      }
    }
    const size_t first_slice = circuit.slices.size();
    for (double start = 0; start < 1;) {
      const double end = std::min({1.0, start + stride(width, start), start + stride(depth, start)});
      for (const GaussPoint& point : gauss4) {
        const double at = start + point.at * (end - start);
        circuit.slices.push_back({length * (point.weight * (end - start)),
                                  (width[0] + at * (width[1] - width[0])) * (depth[0] + at * (depth[1] - depth[0]))});
      }
      start = end;
    }
    circuit.add_tube(from(), to(), material, first_slice);
    // The product of two positive linear functions is monotone or concave, so its least value is at an end.
    return std::min(width[0].value * depth[0].value, width[1].value * depth[1].value);
  }
};

class Rectangle final : public Tube {
 public:
  Rectangle(Entry& entry, bool magnet)
      : Tube(entry, {"length", "width", "depth"}, magnet),
        length_(entry.number("length", Quantity::length, Sign::not_negative)),
        width_(entry.number("width", Quantity::length, Sign::not_negative)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    return add_uniform(circuit, in.material, in[length_], in[width_] * in[depth_]);
  }

 private:
  Input length_, width_, depth_;
};

class Sector final : public Tube {
 public:
  explicit Sector(Entry& entry)
      : Tube(entry, {"r", "angle", "depth", "flux"}),
        direction_(static_cast<Direction>(entry.choice("flux", {"tangential", "radial", "axial"}))),
        radii_(entry.pair("r", Quantity::length, direction_ == axial ? Sign::not_negative : Sign::positive)),
        angle_(entry.number("angle", Quantity::angle, Sign::not_negative)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const Dual inner = in[radii_.first];
    const Dual outer = in[radii_.second];
    const Dual angle = in[angle_];
    const Dual depth = in[depth_];
    if (outer.value < inner.value) throw ValueError("'r' is [inner, outer], but the first is the larger");
    if (angle.value > 2 * pi * (1 + 1e-12)) {
      throw ValueError(fmt::format("'angle' is {:g} degrees, more than a full turn", angle.value / degree));
    }
    if (direction_ == axial)
      return add_uniform(circuit, in.material, depth, angle * (outer * outer - inner * inner) / 2);

    // With the logarithmic mean radius, a uniform tube has the sector's exact linear permeance.
    const Dual thickness = outer - inner;
    const Dual mean_arc = angle * inner / log1p_over(thickness / inner);
    if (direction_ == tangential) return add_uniform(circuit, in.material, mean_arc, thickness * depth);
    const double narrowest = angle.value * inner.value * depth.value;
    if (in.material.curve && narrowest > 0) {
      add_tapered(circuit, in.material, thickness, {angle * inner, angle * outer}, {depth, depth});
    } else {
      add_uniform(circuit, in.material, thickness, mean_arc * depth);
    }
    return narrowest;
  }

 private:
  enum Direction { tangential, radial, axial };

  Direction direction_;
  InputPair radii_;
  Input angle_, depth_;
};

class Taper final : public Tube {
 public:
  explicit Taper(Entry& entry)
      : Tube(entry, {"length", "width", "depth"}),
        length_(entry.number("length", Quantity::length, Sign::not_negative)),
        width_(side(entry, "width")),
        depth_(side(entry, "depth")) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    return add_tapered(circuit, in.material, in[length_], {in[width_.first], in[width_.second]},
                       {in[depth_.first], in[depth_.second]});
  }

 private:
  static InputPair side(Entry& entry, std::string_view key) {
    if (entry.is_list(key)) return entry.pair(key, Quantity::length, Sign::positive);
    const Input both = entry.number(key, Quantity::length, Sign::positive);
    return {both, both};
  }

  Input length_;
  InputPair width_, depth_;
};

}  // namespace

std::unique_ptr<Element> make_rectangle(Entry& entry) { return std::make_unique<Rectangle>(entry, false); }
std::unique_ptr<Element> make_magnet(Entry& entry) { return std::make_unique<Rectangle>(entry, true); }
std::unique_ptr<Element> make_sector(Entry& entry) { return std::make_unique<Sector>(entry); }
std::unique_ptr<Element> make_taper(Entry& entry) { return std::make_unique<Taper>(entry); }

}  // namespace emnet
