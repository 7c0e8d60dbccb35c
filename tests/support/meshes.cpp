#include "support/meshes.hpp"

#include <fmt/core.h>

#include "support/drawings.hpp"

namespace emnet::test {
namespace {

/// The hierarchical coefficients of the polynomial with these values at the Lagrange nodes. Each shape function
/// vanishes at the nodes of those before it, so each coefficient follows from what those leave.
template <int Order>
std::array<double, Basis<Order>::size> fit_cell(const std::function<double(const Barycentric&)>& value) {
  std::array<double, Basis<Order>::size> coefficients{value({1, 0, 0}), value({0, 1, 0}), value({0, 0, 1})};
  const auto left_at = [&](const Barycentric& at) {
    const Basis<Order> basis(at);
    double left = value(at);
    for (size_t k = 0; k < coefficients.size(); ++k) left -= coefficients[k] * basis.values[k];
    return left;
  };
  for (int side = 0; side < 3; ++side) {
    const auto along = [side](double fraction) {
      Barycentric at{};
      at[(side + 1) % 3] = 1 - fraction;
      at[(side + 2) % 3] = fraction;
      return at;
    };
    if constexpr (Order == 2) {
      coefficients[3 + side] = left_at(along(0.5)) / Basis<Order>(along(0.5)).values[3 + side];
    } else {
      // One of the side's functions is even about its middle, and the other odd.
      const double first = left_at(along(1.0 / 3));
      const double second = left_at(along(2.0 / 3));
      const Basis<Order> basis(along(1.0 / 3));
      coefficients[3 + side] = (first + second) / 2 / basis.values[3 + side];
      coefficients[6 + side] = (first - second) / 2 / basis.values[6 + side];
    }
  }
  if constexpr (Order == 3) {
    constexpr Barycentric middle{1.0 / 3, 1.0 / 3, 1.0 / 3};
    coefficients[9] = left_at(middle) / Basis<Order>(middle).values[9];
  }
  return coefficients;
}

}  // namespace

Meshed::Meshed(const std::string& text) : model(model_from(text)), domain(drawing_of(*model)), mesher(domain) {}

void Meshed::refine_to(double size, double reach) {
  for (;;) {
    std::vector<RefinementMark> marks;
    for (const Cell& cell : Mesh(mesher).cells) {
      if (length(cell.middle()) < reach && cell.straight_area() > size * size / 2)
        marks.push_back({cell.triangle, 0.9});
    }
    const size_t before = mesher.triangulation().points().size();
    mesher.refine(marks, 100'000);
    if (mesher.triangulation().points().size() == before) return;
  }
}

std::string box_model(bool axisymmetric, double left, const std::string& sides, const std::string& ends,
                      const std::string& more) {
  const auto wall = [](const char* name, double at, const std::string& kind) {
    return fmt::format("{}: {{at: {}, kind: {}}}, ", name, at, kind);
  };
  const std::string walls = (axisymmetric && left == 0 ? "" : wall("left", left, sides)) +
                            wall("right", left + 10, sides) + wall("bottom", 0, ends) + wall("top", 10, ends);
  return fmt::format(R"(materials: {{iron: {{bh: [[100, 0.8], [400, 1.3], [2000, 1.6], [20000, 1.9]]}}}}
coils: {{c: {{current: 1}}{}}}
geometry:
  {}
  walls: {{{}}}
  regions: [{{rectangle: {{x: [{}, {}], y: [0, 10]}}, coil: c, turns: {}}}{}]
)",
                     more.find("other") == std::string::npos ? "" : ", other: {current: 0}",
                     axisymmetric ? "kind: axisymmetric" : "kind: planar\n  depth: 1000", walls, left, left + 10,
                     box_turns, more);
}

template <int Order>
Loops interpolate(const CellSpace<Order>& space, const std::function<double(const Cell&, Point)>& flux) {
  const Mesh& mesh = space.mesh();
  double level = 0;
  for (const Cell& cell : mesh.cells) {
    for (int k = 0; k < 3 && mesh.is_floating; ++k) {
      if (cell.corner_links[k].sign == 0) level = flux(cell, cell.corners[k]);
    }
  }
  Loops loops = Loops::Zero(space.size());
  for (size_t c = 0; c < mesh.cells.size(); ++c) {
    const Cell& cell = mesh.cells[c];
    const auto coefficients = fit_cell<Order>([&](const Barycentric& at) { return flux(cell, cell.at(at)) - level; });
    for (int k = 0; k < CellSpace<Order>::cell_size; ++k) {
      if (space.sign_of(c, k) != 0) loops[space.loop_of(c, k)] = space.sign_of(c, k) * coefficients[k];
    }
  }
  return loops;
}

template <int Order>
Loops solve_inside(const StiffnessOperator<Order>& stiffness, const Loops& mmf, const Loops& boundary) {
  const CellSpace<Order>& space = stiffness.space();
  Loops is_free = Loops::Ones(space.size());
  for (const Mesh::OuterSide& outer : space.mesh().outer_sides) {
    for (const int k : {(outer.side + 1) % 3, (outer.side + 2) % 3, 3 + outer.side, 3 * (Order - 1) + outer.side}) {
      if (space.sign_of(outer.cell, k) != 0) is_free[space.loop_of(outer.cell, k)] = 0;
    }
  }
  const auto drop_of = [&](const Loops& flux) -> Loops {
    Loops drop = Loops::Zero(space.size());
    stiffness.add_drop(flux, drop);
    return drop.cwiseProduct(is_free);
  };
  Loops flux = boundary - boundary.cwiseProduct(is_free);
  Loops residual = mmf.cwiseProduct(is_free) - drop_of(flux);
  Loops heading = residual;
  const double enough = 1e-28 * residual.squaredNorm();
  for (int step = 0; step < 10 * space.size() && residual.squaredNorm() > enough; ++step) {
    const Loops drop = drop_of(heading);
    const double before = residual.squaredNorm();
    const double stride = before / heading.dot(drop);
    flux += stride * heading;
    residual -= stride * drop;
    heading = residual + residual.squaredNorm() / before * heading;
  }
  return flux;
}

template <int Order>
double flux_density_error(const CellSpace<Order>& space, const Loops& flux, const std::function<Point(Point)>& exact) {
  double error = 0;
  double size = 0;
  for (size_t c = 0; c < space.mesh().cells.size(); ++c) {
    const Cell& cell = space.mesh().cells[c];
    // Not the quadrature points, where B may be better than elsewhere.
    for (const Barycentric& at : {Barycentric{0.8, 0.15, 0.05}, {0.1, 0.6, 0.3}, {0.2, 0.05, 0.75}, {0.4, 0.3, 0.3}}) {
      const Point b = exact(cell.at(at));
      error += cell.straight_area() * squared(space.flux_density_stencil(c, at).of(flux) - b);
      size += cell.straight_area() * squared(b);
    }
  }
  return std::sqrt(error / size);
}

template Loops interpolate(const CellSpace<2>&, const std::function<double(const Cell&, Point)>&);
template Loops interpolate(const CellSpace<3>&, const std::function<double(const Cell&, Point)>&);
template Loops solve_inside(const StiffnessOperator<2>&, const Loops&, const Loops&);
template Loops solve_inside(const StiffnessOperator<3>&, const Loops&, const Loops&);
template double flux_density_error(const CellSpace<2>&, const Loops&, const std::function<Point(Point)>&);
template double flux_density_error(const CellSpace<3>&, const Loops&, const std::function<Point(Point)>&);

}  // namespace emnet::test
