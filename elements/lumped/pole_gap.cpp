#include "elements/lumped/pole_gap.hpp"

#include <utility>

#include "base/core/error.hpp"
#include "base/core/quadrature.hpp"
#include "elements/lumped/rotor_gap.hpp"

namespace emnet {
namespace {

/// What a face's edge adds to its permeance, over mu0 and the depth, beside a deep slot (F. W. Carter, 1901).
Dual edge_shape(const Dual& opening, const Dual& gap) {
  const Dual ratio = opening / (2 * gap);
  return (2 * ratio * (pi / 2 - atan(ratio)) + log1p(ratio * ratio)) / pi;
}

/// Flux crosses radially under each pole. The rotor's surface between two of its nodes belongs to both, in linear
/// shares, so that the permeances change smoothly as it turns and their sum does not change at all.
class PoleGap final : public Element {
 public:
  explicit PoleGap(Entry& entry)
      : placement_(entry),
        depth_(entry.number("depth", Quantity::length, Sign::not_negative)),
        arc_(entry.number("arc", Quantity::angle, Sign::not_negative)),
        opening_(entry.optional_number("opening", Quantity::length, Sign::not_negative)),
        poles_(read_side(entry, "from")),
        rotor_(read_side(entry, "to")) {}

  double add_to(Circuit& circuit, const InputValues& in) const override {
    const RotorPlacement::State rotor = placement_.at(in);
    const double pole_pitch = 2 * pi / static_cast<double>(poles_.nodes.size());
    const double node_pitch = 2 * pi / static_cast<double>(rotor_.nodes.size());
    if (in[arc_].value > pole_pitch * (1 + 1e-12)) throw ValueError("the poles are wider than their pitch");
    if (in[opening_].value > pole_pitch * rotor.radius.value)
      throw ValueError("'opening' is wider than the poles' pitch");
    const Dual scale = mu0 * in[depth_] * rotor.radius;
    Dual origin = in[rotor_.first] + rotor.angle;
    origin.value = std::remainder(origin.value, 2 * pi);

    for (size_t j = 0; j < poles_.nodes.size(); ++j) {
      Dual start = in[poles_.first] + pole_pitch * static_cast<double>(j) - in[arc_] / 2;
      start.value = std::remainder(start.value, 2 * pi);
      const Dual end = start + in[arc_];
      const Fringe before = fringe_at(rotor, in, start);
      const Fringe after = fringe_at(rotor, in, end);
      start = start - before.arc;
      auto m = static_cast<long>(std::floor((start.value - origin.value) / node_pitch));
      Dual own;  // the shares of the nodes m and m + 1
      Dual next;
      const auto finish_node = [&] {
        circuit.add_permeance(poles_.nodes[j], rotor_.nodes[wrapped(m++, rotor_.nodes.size())], scale * own);
        own = std::exchange(next, 0);
      };
      // Walks on to `last`, under a fringe or else under the face.
      const auto cover = [&](const Dual& last, const Fringe* fringe) {
        for (bool more = true; more;) {
          const Dual node = origin + node_pitch * static_cast<double>(m);
          more = node.value + node_pitch < last.value;
          const Dual stop = more ? node + node_pitch : last;
          const auto [whole, next_share] = fringe != nullptr ? fringe->integrate(start, stop, node, node_pitch)
                                                             : integrate(rotor, start, stop, node, node_pitch);
          own += whole - next_share;
          next += next_share;
          start = stop;
          if (more) finish_node();
        }
      };
      if (opening_.given()) cover(start + before.arc, &before);
      cover(end, nullptr);
      if (opening_.given()) cover(end + after.arc, &after);
      finish_node();
      finish_node();
    }
    return 0;
  }

 private:
  struct Side {
    std::vector<int> nodes;
    Input first;
  };

  /// The stretch of uniform gap that has the permeance of an edge's fringe.
  struct Fringe {
    Dual arc, gap;

    std::pair<Dual, Dual> integrate(const Dual& start, const Dual& stop, const Dual& node, double node_pitch) const {
      const Dual whole = (stop - start) / gap;
      return {whole, whole * ((start + stop) / 2 - node) / node_pitch};
    }
  };

  Fringe fringe_at(const RotorPlacement::State& rotor, const InputValues& in, const Dual& edge) const {
    if (!opening_.given()) return {};
    const Dual gap = rotor.gap_at(cos(edge), sin(edge));
    return {edge_shape(in[opening_], gap) * gap / rotor.radius, gap};
  }

  static Side read_side(Entry& entry, std::string_view key) {
    if (!entry.is_section(key)) return {{entry.node(key)}, {}};
    Entry& row = entry.section(key);
    row.expect({"node", "index", "count", "first"});
    return {row.node_row(), row.optional_number("first", Quantity::angle, Sign::any)};
  }

  /// The integral of d(angle) / gap from `start` to `stop`, and the share of it that goes to the node after `node`.
  static std::pair<Dual, Dual> integrate(const RotorPlacement::State& rotor, const Dual& start, const Dual& stop,
                                         const Dual& node, double node_pitch) {
    // 1 / gap has poles at this distance from the real axis, which sets how wide a panel of the quadrature may be.
    const double clearance = std::acosh(rotor.gap.value / std::hypot(rotor.x.value, rotor.y.value));
    const double widest = std::clamp(clearance / 4, 1e-4, 0.5);
    const int panels = 1 + static_cast<int>(std::abs(stop.value - start.value) / widest);
    const Dual width = (stop - start) / panels;
    Dual whole;
    Dual moment;
    for (int panel = 0; panel < panels; ++panel) {
      for (const GaussPoint& point : gauss4) {
        const Dual angle = start + width * (panel + point.at);
        const Dual part = width * point.weight / rotor.gap_at(cos(angle), sin(angle));
        whole += part;
        moment += part * (angle - node);
      }
    }
    return {whole, moment / node_pitch};
  }

  RotorPlacement placement_;
  Input depth_, arc_, opening_;
  Side poles_, rotor_;
};

}  // namespace

std::unique_ptr<Element> make_pole_gap(Entry& entry) {
  entry.expect({"radius", "gap", "depth", "arc", "opening", "angle", "eccentricity", "rotor"});
  return std::make_unique<PoleGap>(entry);
}

}  // namespace emnet
