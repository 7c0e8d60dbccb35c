#include "field/gap_segments.hpp"

#include "base/quadrature.hpp"

namespace emnet {
namespace {

struct PlacedSide {
  Mesh::CutSide side;
  double sign;

  double low() const { return std::min(side.start, side.end); }
  double high() const { return std::max(side.start, side.end); }
  double share_at(double along) const { return (along - side.start) / (side.end - side.start); }
};

/// The sides where they are now, sorted. On a circle, each stands wherever an image of it meets the first period.
std::vector<PlacedSide> placed(const Domain& domain, const std::vector<Mesh::CutSide>& sides, double offset) {
  std::vector<PlacedSide> result;
  for (Mesh::CutSide side : sides) {
    side.start += offset;
    side.end += offset;
    if (!domain.sliding.turns) {
      result.push_back({side, 1});
      continue;
    }
    const double first = std::floor(std::min(side.start, side.end) / domain.period());
    for (const double periods : {first, first + 1}) {
      const double back = periods * domain.period();
      const PlacedSide image{{side.cell, side.side, side.start - back, side.end - back},
                             std::fmod(periods, 2) == 0 ? 1 : domain.drawing.symmetry.sign};
      if (image.high() > 0) result.push_back(image);
    }
  }
  std::ranges::sort(result, {}, &PlacedSide::low);
  return result;
}

}  // namespace

std::vector<GapSegment> find_gap_segments(const Mesh& mesh, std::span<const double> offsets) {
  const Domain& domain = mesh.domain;
  constexpr double endless = std::numeric_limits<double>::infinity();
  const Interval window = domain.sliding.turns ? Interval{0, domain.period()} : Interval{-endless, endless};
  std::vector<GapSegment> segments;
  for (size_t cut = 0; cut < mesh.cuts.size(); ++cut) {
    const double slip = offsets[cut + 1] - offsets[cut];
    const std::vector<PlacedSide> below = placed(domain, mesh.cuts[cut][0], 0);
    const std::vector<PlacedSide> above =
        placed(domain, mesh.cuts[cut][1], domain.sliding.turns ? std::remainder(slip, 2 * pi) : slip);
    for (auto a = below.begin(), b = above.begin(); a != below.end() && b != above.end();
         ++(a->high() < b->high() ? a : b)) {
      const double start = std::max({a->low(), b->low(), window.low});
      const double end = std::min({a->high(), b->high(), window.high});
      if (end - start <= 1e-9 * std::min(a->high() - a->low(), b->high() - b->low())) continue;
      segments.push_back({{a->side.cell, b->side.cell},
                          {a->side.side, b->side.side},
                          {{{a->share_at(start), a->share_at(end)}, {b->share_at(start), b->share_at(end)}}},
                          a->sign * b->sign});
    }
  }
  return segments;
}

template <int Order>
GapBlock<Order>::GapBlock(const CellSpace<Order>& space, const GapSegment& segment) {
  constexpr int half = Basis<Order>::size;
  const Domain& domain = space.mesh().domain;

  // A cell's slope on its side is bounded by its energy times this over its height (Warburton and Hesthaven, 2003).
  // It is taken for the estimate's degree, so that both degrees have the same energy. Twice the bound keeps it convex.
  constexpr double trace_bound = (network_order + 1) * (network_order + 2);
  std::array<double, 2> lengths{};
  std::array<double, 2> heights{};
  for (int z = 0; z < 2; ++z) {
    const Cell& cell = space.mesh().cells[segment.cells[z]];
    const Point a = cell.corners[(segment.sides[z] + 1) % 3];
    const Point b = cell.corners[(segment.sides[z] + 2) % 3];
    const Point centre = domain.sliding.centre;
    lengths[z] =
        domain.sliding.turns ? length(a - centre) * std::abs(angle_between(a - centre, b - centre)) : length(b - a);
    heights[z] = 2 * cell.straight_area() / lengths[z];
    // Away from the axis the same slope stores less energy, so a cell that reaches far out bounds it less.
    if (domain.drawing.axisymmetric) heights[z] *= a.x / std::max(a.x, cell.corners[segment.sides[z]].x);
    std::ranges::copy(space.loops_of(segment.cells[z]).indices, indices.begin() + z * half);
  }
  const double penalty = 2 * trace_bound / (heights[0] + heights[1]);
  const double width = lengths[0] * std::abs(segment.spans[0][1] - segment.spans[0][0]);

  reluctance.setZero();
  for (const GaussPoint& point : gauss4) {
    Eigen::Matrix<double, size, 1> jump;
    Eigen::Matrix<double, size, 1> slope;  // across the cut: a mean in which the taller cell counts more
    double scale = 1;
    for (int z = 0; z < 2; ++z) {
      const double along = segment.spans[z][0] + point.at * (segment.spans[z][1] - segment.spans[z][0]);
      Shares shares{};
      shares[(segment.sides[z] + 1) % 3] = 1 - along;
      shares[(segment.sides[z] + 2) % 3] = along;
      const Basis<Order> basis(shares);
      const PointMap map(domain.drawing, space.mesh().cells[segment.cells[z]], shares);
      const Point normal = domain.sliding.normal(map.at);
      const typename Basis<Order>::Values signs = space.loops_of(segment.cells[z]).signs * (z == 0 ? 1 : segment.sign);
      const Eigen::Vector2d by_shares = map.to_turned.transpose() * Eigen::Vector2d(normal.x, normal.y) / map.scale;
      jump.template segment<half>(z * half) = (z == 0 ? 1 : -1) * basis.values.cwiseProduct(signs);
      slope.template segment<half>(z * half) =
          heights[z] / (heights[0] + heights[1]) * (basis.gradients.transpose() * by_shares).cwiseProduct(signs);
      scale = map.scale;
    }
    const Drawing& drawing = domain.drawing;
    const double weight =
        point.weight * width / mu0 * (drawing.axisymmetric ? 2 * pi * scale : drawing.depth * drawing.symmetry.sectors);
    const Eigen::Matrix<double, size, 1> mixed = weight * (penalty / 2 * jump - slope);
    reluctance.noalias() += jump.lazyProduct(mixed.transpose()) + mixed.lazyProduct(jump.transpose());
  }
}

template struct GapBlock<network_order>;
template struct GapBlock<network_order + 1>;

}  // namespace emnet
