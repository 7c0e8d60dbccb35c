// The loop flux u is A in a planar model, and r A in an axisymmetric one. With J the current density,
//   planar:        -(u_xx + u_yy) = mu0 J,           B = (u_y, -u_x)
//   axisymmetric:  -((u_r / r)_r + u_zz / r) = mu0 J,  B = (-u_z, u_r) / r
// Each test gives u on the boundary of a box, solves inside it, and compares B.

#include "support/checks.hpp"
#include "support/meshes.hpp"

namespace emnet::test::stiffness_operator_test {
namespace {

/// Lengths are in sides of the box, so that all terms of a solution are of one size.
struct Exact {
  bool axisymmetric;
  std::function<double(double, double)> flux;
  std::function<Point(double, double)> gradient;
  double source = 0;  // the left side of the equation
};

const std::string disc = ", {circle: {r: 3, center: [10, 5]}, coil: other, turns: 1}";

Meshed box_for(const Exact& exact, const std::string& more = "") {
  return Meshed(box_model(exact.axisymmetric, 5, "flux-normal", "flux-normal", more));
}

template <int Order>
double error_of(const Exact& exact, const Mesh& mesh) {
  const StiffnessOperator<Order> stiffness(mesh);
  const Loops boundary =
      interpolate(stiffness.space(), [&](const Cell&, Point p) { return exact.flux(p.x / box_side, p.y / box_side); });
  const double current = exact.source / (mu0 * box_turns) / (exact.axisymmetric ? box_side : 1);
  const Loops flux = solve_inside(stiffness, current * stiffness.space().windings()[0], boundary);
  return flux_density_error(stiffness.space(), flux, [&](Point p) {
    const Point gradient = exact.gradient(p.x / box_side, p.y / box_side) / box_side;
    return exact.axisymmetric ? Point{-gradient.y, gradient.x} / p.x : Point{gradient.y, -gradient.x};
  });
}

/// For the elements and for the enriched space.
std::array<double, 2> errors_of(const Exact& exact, const std::string& more = "") {
  Meshed box = box_for(exact, more);
  box.refine_to(box_side / 4);
  const Mesh mesh(box.mesher);
  REQUIRE(std::ranges::any_of(mesh.cells, &Cell::curved) == !more.empty());
  return {error_of<2>(exact, mesh), error_of<3>(exact, mesh)};
}

/// The exponents p of error = C h^p between two meshes, whose h goes as one over the root of the number of cells.
std::array<double, 2> orders_of(const Exact& exact, const std::string& more = "") {
  Meshed box = box_for(exact, more);
  box.refine_to(box_side / 7);
  const Mesh coarse(box.mesher);
  box.refine_to(box_side / 21);
  const Mesh fine(box.mesher);
  const double fall_of_h =
      std::log(static_cast<double>(fine.cells.size()) / static_cast<double>(coarse.cells.size())) / 2;
  return {std::log(error_of<2>(exact, coarse) / error_of<2>(exact, fine)) / fall_of_h,
          std::log(error_of<3>(exact, coarse) / error_of<3>(exact, fine)) / fall_of_h};
}

constexpr double rounding = 1e-10;

const Exact planar_wave{false, [](double x, double y) { return std::exp(x) * std::cos(y); },
                        [](double x, double y) {
                          return std::exp(x) * Point{std::cos(y), -std::sin(y)};
                        }};

/// Of a dipole on the axis, level with the middle of the box.
const Exact dipole{true, [](double r, double z) { return r * r / std::pow(std::hypot(r, z - 0.5), 3); },
                   [](double r, double z) {
                     const Point p{r, z - 0.5};
                     return Point{2 * r, 0} / std::pow(length(p), 3) - 3 * r * r / std::pow(length(p), 5) * p;
                   }};

}  // namespace

TEST_CASE("planar elements give a quadratic solution exactly, with its current") {
  const auto [quadratic, cubic] =
      errors_of({false, [](double x, double y) { return 3 * x - y + x * y - x * x - 2 * y * y; },
                 [](double x, double y) {
                   return Point{3 + y - 2 * x, -1 + x - 4 * y};
                 },
                 6});
  CHECK(quadratic < rounding);
  CHECK(cubic < rounding);
}

TEST_CASE("only the enriched space gives a planar cubic solution exactly") {
  const auto [quadratic, cubic] = errors_of(
      {false, [](double x, double y) { return x * x * x - 3 * x * y * y + 6 * x * x * y - 2 * y * y * y - y * y; },
       [](double x, double y) {
         return Point{3 * x * x - 3 * y * y + 12 * x * y, -6 * x * y + 6 * x * x - 6 * y * y - 2 * y};
       },
       2});
  CHECK(quadratic > 1e-4);
  CHECK(cubic < rounding);
}

TEST_CASE("axisymmetric elements give a uniform field exactly") {
  const auto [quadratic, cubic] = errors_of({true, [](double r, double) { return r * r; },
                                             [](double r, double) {
                                               return Point{2 * r, 0};
                                             }});
  CHECK(quadratic < rounding);
  CHECK(cubic < rounding);
}

TEST_CASE("only the enriched space gives an axisymmetric cubic solution exactly, with its current") {
  const auto [quadratic, cubic] = errors_of({true, [](double r, double z) { return r * r * z - r * r * r; },
                                             [](double r, double z) {
                                               return Point{2 * r * z - 3 * r * r, r * r};
                                             },
                                             3});
  CHECK(quadratic > 1e-4);
  CHECK(cubic < rounding);
}

TEST_CASE("curved cells pass the patch test: they give a uniform field exactly") {
  const auto [quadratic, cubic] = errors_of({false, [](double x, double y) { return 2 * x - y; },
                                             [](double, double) {
                                               return Point{2, -1};
                                             }},
                                            disc);
  CHECK(quadratic < rounding);
  CHECK(cubic < rounding);
}

TEST_CASE("a curved cell has the area of its parabolas, and sweeps the volume of Pappus's theorem") {
  for (const bool axisymmetric : {false, true}) {
    CAPTURE(axisymmetric);
    const Meshed box(box_model(axisymmetric, 5, "flux-normal", "flux-normal", disc));
    const Mesh mesh(box.mesher);
    const CellSpace<3> space(mesh);
    double volume = 0;
    double exact = 0;
    for (size_t c = 0; c < mesh.cells.size(); ++c) {
      const Cell& cell = mesh.cells[c];
      if (cell.region != 1) continue;
      for (int q = 0; q < CellSpace<3>::point_count; ++q)
        volume += space.point_map(c / lane_count, q).volume[static_cast<int>(c % lane_count)];
      const auto add = [&](double area, Point centroid) { exact += area * (axisymmetric ? 2 * pi * centroid.x : 1); };
      add(cell.straight_area(), (cell.corners[0] + cell.corners[1] + cell.corners[2]) / 3);
      for (int k = 0; k < 3; ++k) {
        // A parabolic segment has 2/3 of its parallelogram's area, and its centroid at 2/5 of its height (Archimedes).
        const Point from = cell.corners[(k + 1) % 3];
        const Point to = cell.corners[(k + 2) % 3];
        add(2.0 / 3 * cross(cell.bulges[k], to - from), (from + to) / 2 + 0.4 * cell.bulges[k]);
      }
    }
    CHECK(volume == Near{exact, 1e-12});
    CHECK(volume == Near{pi * 9e-6 * (axisymmetric ? 2 * pi * 0.01 : 1), 1e-3});
  }
}

TEST_CASE("the error of B falls with the cell size to the power of the degree") {
  for (const Exact* exact : {&planar_wave, &dipole}) {
    CAPTURE(exact->axisymmetric);
    const auto [quadratic, cubic] = orders_of(*exact);
    CHECK(quadratic == Near{2, 0, 0.25});
    CHECK(cubic == Near{3, 0, 0.3});
  }
}

TEST_CASE("curved cells do not lower the order of the elements") {
  for (const Exact* exact : {&planar_wave, &dipole}) {
    CAPTURE(exact->axisymmetric);
    const auto [quadratic, cubic] = orders_of(*exact, disc);
    CHECK(quadratic > 1.75);
    CHECK(cubic > 2.5);
  }
}

}  // namespace emnet::test::stiffness_operator_test
