#include "elements/fem2d/sliding_interface.hpp"

#include "base/core/quadrature.hpp"

namespace emnet {
namespace {

struct PlacedSide {
  Mesh::InterfaceSide side;
  double sign;

  double low() const { return std::min(side.start, side.end); }
  double high() const { return std::max(side.start, side.end); }
  double share_at(double along) const { return (along - side.start) / (side.end - side.start); }
};

/// The part of an interface that is solved, if the interface closes on itself or repeats.
std::optional<Interval> period_of_interfaces(const Domain& domain) {
  if (domain.sliding.turns) return Interval{0, domain.period()};
  return domain.walls.periodic_axis() ? std::optional(domain.walls.window()) : std::nullopt;
}

/// The sides where they are now, sorted. With a period, each stands wherever an image of it meets the first period.
std::vector<PlacedSide> placed(const Domain& domain, const std::vector<Mesh::InterfaceSide>& sides, double offset) {
  const std::optional<Interval> period = period_of_interfaces(domain);
  std::vector<PlacedSide> result;
  for (Mesh::InterfaceSide side : sides) {
    side.start += offset;
    side.end += offset;
    if (!period) {
      result.push_back({side, 1});
      continue;
    }
    const double first = std::floor((std::min(side.start, side.end) - period->low) / period->width());
    for (const double periods : {first, first + 1}) {
      const double back = periods * period->width();
      const PlacedSide image{{side.cell, side.side, side.start - back, side.end - back},
                             std::fmod(periods, 2) == 0 ? 1 : domain.seam_sign()};
      if (image.high() > period->low) result.push_back(image);
    }
  }
  std::ranges::sort(result, {}, &PlacedSide::low);
  return result;
}

template <int Order>
void join(const CellSpace<Order>& space, const InterfaceSegment& segment, NitscheBlock<Order>& block) {
  constexpr int half = Basis<Order>::size;
  const Domain& domain = space.mesh().domain;
  const Sliding& sliding = domain.sliding;

  // The inverse trace inequality bounds the normal derivative on a side by the cell's energy times this constant over
  // the cell's height (Warburton and Hesthaven, 2003). The constant is that of the enriched degree, so that both
  // degrees have the same energy. A penalty of twice the bound keeps the energy convex.
  constexpr double trace_bound = (network_order + 1) * (network_order + 2);
  std::array<double, 2> heights{};
  for (int z = 0; z < 2; ++z) {
    const Cell& cell = space.mesh().cells[segment.cells[z]];
    const int side = segment.sides[z];
    heights[z] = 2 * cell.straight_area() / segment.width * std::abs(segment.spans[z][1] - segment.spans[z][0]);
    // Away from the axis the same slope stores less energy, so a cell that reaches far out bounds it less.
    const double radius = cell.corners[(side + 1) % 3].x;
    if (domain.drawing.axisymmetric) heights[z] *= radius / std::max(radius, cell.corners[side].x);
  }
  const double penalty = 2 * trace_bound / (heights[0] + heights[1]);

  for (int z = 0; z < 2; ++z) {
    const int cell = segment.cells[z];
    const Lanes along = segment.spans[z][0] + (segment.spans[z][1] - segment.spans[z][0]) *
                                                  Lanes::of([](int lane) { return gauss4[lane].at; });
    LaneBarycentric barycentric{0, 0, 0};
    barycentric[(segment.sides[z] + 1) % 3] = 1 - along;
    barycentric[(segment.sides[z] + 2) % 3] = along;
    const Basis<Order, Lanes> basis(barycentric);
    const PointMap map(domain.drawing, CellShapes::of(space.mesh().cells[cell]), barycentric);
    const LanePoint radial = map.at - LanePoint{sliding.centre.x, sliding.centre.y};
    const LanePoint normal =
        sliding.turns ? 1 / length(radial) * radial : LanePoint{sliding.across_axis().x, sliding.across_axis().y};

    // The normal derivative is a weighted mean, in which the taller cell counts more.
    const LanePoint slope = heights[z] / (heights[0] + heights[1]) / map.scale * map.by_slopes(normal);
    const Lanes weight = Lanes::of([](int lane) { return gauss4[lane].weight; }) * (segment.width / mu0) *
                         map.sweep_of(domain.drawing) * map.scale * map.scale;
    for (int k = 0; k < half; ++k) {
      const double sign = space.sign_of(cell, k) * (z == 0 ? 1 : segment.sign);
      const int n = z * half + k;
      block.indices[n] = space.loop_of(cell, k);
      block.jump[n] = (z == 0 ? sign : -sign) * basis.values[k];
      block.mixed[n] =
          weight * (penalty / 2 * block.jump[n] - sign * (slope.x * basis.by_first[k] + slope.y * basis.by_second[k]));
    }
  }
}

}  // namespace

std::vector<InterfaceSegment> find_interface_segments(const Mesh& mesh, std::span<const double> offsets) {
  const Domain& domain = mesh.domain;
  constexpr double endless = std::numeric_limits<double>::infinity();
  const Interval window = period_of_interfaces(domain).value_or(Interval{-endless, endless});
  std::vector<InterfaceSegment> segments;
  for (size_t interface = 0; interface < mesh.interfaces.size(); ++interface) {
    const double slip = offsets[interface + 1] - offsets[interface];
    const std::vector<PlacedSide> below = placed(domain, mesh.interfaces[interface][0], 0);
    const std::vector<PlacedSide> above =
        placed(domain, mesh.interfaces[interface][1], domain.sliding.turns ? std::remainder(slip, 2 * pi) : slip);
    for (auto a = below.begin(), b = above.begin(); a != below.end() && b != above.end();
         ++(a->high() < b->high() ? a : b)) {
      const double start = std::max({a->low(), b->low(), window.low});
      const double end = std::min({a->high(), b->high(), window.high});
      if (end - start <= 1e-9 * std::min(a->high() - a->low(), b->high() - b->low())) continue;
      segments.push_back({{a->side.cell, b->side.cell},
                          {a->side.side, b->side.side},
                          {{{a->share_at(start), a->share_at(end)}, {b->share_at(start), b->share_at(end)}}},
                          a->sign * b->sign,
                          (end - start) * (domain.sliding.turns ? domain.sliding.interfaces[interface].at : 1)});
    }
  }
  return segments;
}

template <int Order>
void find_nitsche_blocks(const CellSpace<Order>& space, std::span<const InterfaceSegment> segments,
                         std::vector<NitscheBlock<Order>>& blocks) {
  blocks.resize(segments.size());
  vectorized([&] {
    for (size_t k = 0; k < segments.size(); ++k) join(space, segments[k], blocks[k]);
  });
}

template void find_nitsche_blocks(const CellSpace<network_order>&, std::span<const InterfaceSegment>,
                                  std::vector<NitscheBlock<network_order>>&);
template void find_nitsche_blocks(const CellSpace<network_order + 1>&, std::span<const InterfaceSegment>,
                                  std::vector<NitscheBlock<network_order + 1>>&);

}  // namespace emnet
