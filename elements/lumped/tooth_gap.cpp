#include "elements/lumped/tooth_gap.hpp"

#include <limits>
#include <optional>

#include "base/core/error.hpp"
#include "elements/lumped/rotor_gap.hpp"
#include "elements/lumped/slotted_table.hpp"
#include "elements/lumped/tooth_pair.hpp"

namespace emnet {
namespace {

/// The keys that both kinds of row share. `size_key` is a tooth's `arc` or its `width`.
struct Row {
  std::vector<int> nodes;
  Input size, first, height, reach;

  Row(Entry& row, std::string_view size_key, Quantity along)
      : nodes(row.node_row()),
        size(row.number(size_key, along, Sign::positive)),
        first(row.optional_number("first", along, Sign::any)),
        height(row.optional_number("height", Quantity::length, Sign::not_negative)),
        reach(height.given() ? row.optional_number("reach", Quantity::length, Sign::not_negative) : Input{}) {}

  ToothProfile profile(const InputValues& in, const Dual& width, const Dual& pitch, const Dual& flank_angle) const {
    if (width.value > pitch.value * (1 + 1e-12)) throw ValueError("the teeth are wider than their pitch");
    ToothProfile tooth{width / 2, pitch / 2, flank_angle, std::numeric_limits<double>::infinity(), in[height]};
    if (width.value > pitch.value) tooth.half_width = tooth.half_pitch;
    // By default an arc gives way to the straight line where it would be the longer.
    if (height.given()) tooth.reach = reach.given() ? in[reach] : in[height] / flank_angle;
    return tooth;
  }
};

/// Calls `visit(m, offset)` for each tooth m of an endless row whose pitch overlaps that of `fixed`.
/// `start` is where tooth 0 stands, seen from `fixed`.
template <class Visit>
void for_each_facing(const ToothProfile& fixed, const ToothProfile& moving, const Dual& start, double lowest,
                     double highest, Visit visit) {
  const double pitch = 2 * moving.half_pitch.value;
  const double range = (fixed.half_pitch.value + moving.half_pitch.value) * (1 + 1e-10);
  const auto first = static_cast<long>(std::clamp(std::ceil((-range - start.value) / pitch), lowest, highest + 1));
  const auto last = static_cast<long>(std::clamp(std::floor((range - start.value) / pitch), lowest - 1, highest));
  for (long m = first; m <= last; ++m) visit(m, start + moving.half_pitch * (2 * static_cast<double>(m)));
}

constexpr double endless = 1e15;

class RotaryToothGap final : public Element {
 public:
  explicit RotaryToothGap(Entry& entry)
      : placement_(entry),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)),
        stator_(read_row(entry.section("from"))),
        rotor_(read_row(entry.section("to"))),
        laplace_(entry.choice("field", {"strips", "laplace"}) == 1) {
    if (laplace_ && (stator_.reach.given() || rotor_.reach.given())) {
      entry.fail("field", "a row's 'reach' has no effect with 'field: laplace'");
    }
  }

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const RotorPlacement::State rotor = placement_.at(in);
    const ToothProfile fixed = profile(stator_, in, rotor.radius);
    const ToothProfile moving = profile(rotor_, in, rotor.radius);
    SlottedTable* table = laplace_ ? &table_for(slotted(stator_, fixed), slotted(rotor_, moving)) : nullptr;
    for (size_t j = 0; j < stator_.nodes.size(); ++j) {
      const Dual angle = in[stator_.first] + pitch(stator_) * static_cast<double>(j);
      const Dual cosine = cos(angle);
      const Dual sine = sin(angle);
      const Dual gap = rotor.gap_at(cosine, sine);
      const Dual start = rotor.radius * (in[rotor_.first] + rotor.angle - angle) + rotor.y * cosine - rotor.x * sine;
      if (table != nullptr) {
        add_shapes(circuit, j, table->at(start, gap), mu0 * in[depth_]);
        continue;
      }
      for_each_facing(fixed, moving, start, -endless, endless, [&](long m, const Dual& offset) {
        circuit.add_permeance(stator_.nodes[j], rotor_.nodes[wrapped(m, rotor_.nodes.size())],
                              mu0 * in[depth_] * tooth_pair_shape(fixed, moving, gap, offset));
      });
    }
    return 0;
  }

 private:
  static Row read_row(Entry& row) {
    row.expect({"node", "index", "count", "arc", "first", "height", "reach"});
    return {row, "arc", Quantity::angle};
  }

  static double pitch(const Row& row) { return 2 * pi / static_cast<double>(row.nodes.size()); }

  static ToothProfile profile(const Row& row, const InputValues& in, const Dual& radius) {
    const Dual arc = in[row.size];
    if (arc.value >= pi) throw ValueError("a tooth's 'arc' must be under 180 degrees");
    return row.profile(in, radius * arc, radius * pitch(row), (pi - arc) / 2);  // the paper's eq. 12
  }

  static SlottedRow slotted(const Row& row, const ToothProfile& tooth) {
    if (tooth.half_width.varies() || tooth.half_pitch.varies() || tooth.height.varies()) {
      throw ValueError("with 'field: laplace', the radius and the teeth's sizes must not follow a body's coordinate");
    }
    return {2 * tooth.half_pitch.value, 2 * tooth.half_width.value,
            row.height.given() ? tooth.height.value : std::numeric_limits<double>::infinity()};
  }

  SlottedTable& table_for(const SlottedRow& fixed, const SlottedRow& moving) const {
    if (!table_ || !table_->is_for(fixed, moving)) table_.emplace(fixed, moving);
    return *table_;
  }

  /// The cubics may dip below 0 where a permeance dies away.
  void add_shapes(Circuit& circuit, size_t j, const SlottedTable::Shapes& shapes, const Dual& scale) const {
    long m = shapes.first;
    for (const Dual& shape : shapes.facing) {
      const int tooth = rotor_.nodes[wrapped(m++, rotor_.nodes.size())];
      if (shape.value > 0) circuit.add_permeance(stator_.nodes[j], tooth, scale * shape);
    }
    if (shapes.next.value <= 0) return;
    // Two opposed halves, so that the sum over the element's branches remains the flux that crosses the gap.
    const int next = stator_.nodes[(j + 1) % stator_.nodes.size()];
    circuit.add_permeance(stator_.nodes[j], next, scale * shapes.next / 2);
    circuit.add_permeance(next, stator_.nodes[j], scale * shapes.next / 2);
  }

  RotorPlacement placement_;
  Input depth_;
  Row stator_, rotor_;
  bool laplace_;
  mutable std::optional<SlottedTable> table_;  // each solver, and so each thread, has its own elements
};

class LinearToothGap final : public Element {
 public:
  explicit LinearToothGap(Entry& entry)
      : periodic_(entry.choice("ends", {"open", "periodic"}) == 1),
        gap_(entry.number("gap", Quantity::length, Sign::positive)),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)),
        position_(entry.optional_number("position", Quantity::length, Sign::any)),
        stator_(entry.section("from")),
        mover_(entry.section("to")) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const ToothProfile fixed = stator_.profile(in);
    const ToothProfile moving = mover_.profile(in);
    const std::vector<int>& teeth = mover_.row.nodes;
    Dual origin = in[mover_.row.first] + in[position_] - in[stator_.row.first];
    if (periodic_) {
      if (std::abs(stator_.length(in) / mover_.length(in) - 1) > 1e-9) {
        throw ValueError("with 'ends: periodic', count times pitch must be the same for both rows");
      }
      origin.value = std::remainder(origin.value, mover_.length(in));
    }
    const double lowest = periodic_ ? -endless : 0;
    const double highest = periodic_ ? endless : static_cast<double>(teeth.size() - 1);
    for (size_t j = 0; j < stator_.row.nodes.size(); ++j) {
      const Dual start = origin - in[stator_.pitch] * static_cast<double>(j);
      for_each_facing(fixed, moving, start, lowest, highest, [&](long m, const Dual& offset) {
        circuit.add_permeance(stator_.row.nodes[j], teeth[wrapped(m, teeth.size())],
                              mu0 * in[depth_] * tooth_pair_shape(fixed, moving, in[gap_], offset));
      });
    }
    return 0;
  }

 private:
  struct StraightRow {
    Row row;
    Input pitch;

    explicit StraightRow(Entry& entry)
        : row(with_keys(entry), "width", Quantity::length),
          pitch(entry.number("pitch", Quantity::length, Sign::positive)) {}

    static Entry& with_keys(Entry& entry) {
      entry.expect({"node", "index", "count", "width", "pitch", "first", "height", "reach"});
      return entry;
    }

    ToothProfile profile(const InputValues& in) const { return row.profile(in, in[row.size], in[pitch], pi / 2); }
    double length(const InputValues& in) const { return in[pitch].value * static_cast<double>(row.nodes.size()); }
  };

  bool periodic_;
  Input gap_, depth_, position_;
  StraightRow stator_, mover_;
};

}  // namespace

std::unique_ptr<Element> make_tooth_gap(Entry& entry) {
  entry.expect({"motion", "gap", "depth", "radius", "angle", "eccentricity", "rotor", "position", "ends", "field"});
  if (entry.choice("motion", {"rotary", "linear"}) == 0) return std::make_unique<RotaryToothGap>(entry);
  return std::make_unique<LinearToothGap>(entry);
}

}  // namespace emnet
