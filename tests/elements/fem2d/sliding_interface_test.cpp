#include "elements/fem2d/sliding_interface.hpp"

#include <complex>

#include "elements/fem2d/cell_network.hpp"
#include "support/checks.hpp"
#include "support/meshes.hpp"

namespace emnet::test::sliding_interface_test {
namespace {

/// Two conductors, of which the upper one travels along x. The interface is the line y = 0.
std::string travelling(const std::string& keys) {
  return R"(parameters: {x: 0}
coils: {c: {current: 1}}
bodies: {mover: {translate: [x, 0]}}
geometry:
  kind: planar
  depth: 1000
  regions:
    - {rectangle: {x: [1, 8], y: [-4, -1]}, coil: c, turns: 1}
    - {rectangle: {x: [3, 6], y: [1, 3]}, coil: c, turns: -1, body: mover}
)" + keys;
}

/// A round magnet that turns between the two round sides of a coil.
const std::string turning = R"(parameters: {theta: 0}
materials: {m: {br: 1, mu_r: 1}}
coils: {c: {current: 0}}
bodies: {rotor: {rotate: theta}}
geometry:
  kind: rotary
  depth: 1000
  regions:
    - {circle: {r: 4}, material: m, magnetization: 0, body: rotor}
    - {circle: {r: 1, center: [0, 7]}, coil: c, turns: 1}
    - {circle: {r: 1, center: [0, -7]}, coil: c, turns: -1}
)";

std::vector<double> offsets_for(const Mesh& mesh, double offset) {
  std::vector<double> offsets;
  for (const int body : mesh.domain.sliding.bodies) offsets.push_back(body == no_body ? 0 : offset);
  REQUIRE(offsets.size() == 2);
  return offsets;
}

/// Where one of a segment's cells has the segment's start or end, once the subdomains have slid.
Point end_of(const Mesh& mesh, const InterfaceSegment& segment, int face, int end, std::span<const double> offsets) {
  const Cell& cell = mesh.cells[segment.cells[face]];
  Barycentric at{};
  at[(segment.sides[face] + 1) % 3] = 1 - segment.spans[face][end];
  at[(segment.sides[face] + 2) % 3] = segment.spans[face][end];
  return mesh.domain.sliding.pose(offsets[cell.subdomain])(cell.at(at));
}

/// The largest residual that a harmonic polynomial of this degree leaves near the drawing, over that without coupling.
template <int Order>
double residual_of_harmonic(const Mesh& mesh, double offset, int degree) {
  const std::vector<double> offsets = offsets_for(mesh, offset);
  StiffnessOperator<Order> stiffness(mesh);
  const CellSpace<Order>& space = stiffness.space();
  const Loops flux = interpolate(space, [&](const Cell& cell, Point p) {
    const std::complex<double> z(100 * (p.x + offsets[cell.subdomain]), 100 * p.y);
    return (std::complex(1.0, 2.0) * std::pow(z, degree)).real();
  });
  const auto largest_residual = [&] {
    Loops drop = Loops::Zero(space.size());
    stiffness.add_drop(flux, drop);
    double largest = 0;
    for (size_t c = 0; c < mesh.cells.size(); ++c) {
      for (int k = 0; k < CellSpace<Order>::cell_size && length(mesh.cells[c].middle()) < 0.012; ++k)
        largest = std::max(largest, std::abs(drop[space.loop_of(c, k)]));
    }
    return largest;
  };
  const double uncoupled = largest_residual();
  stiffness.couple(find_interface_segments(mesh, offsets));
  return largest_residual() / uncoupled;
}

}  // namespace

TEST_CASE("at any angle the segments cover the circle once, and both cells of each meet at its ends") {
  const Meshed rotor(turning);
  const Mesh mesh(rotor.mesher);
  for (const double angle : {0.0, 1e-7, 0.37, pi, -40.0}) {
    CAPTURE(angle);
    const std::vector<double> offsets = offsets_for(mesh, angle);
    double width = 0;
    double worst_miss = 0;
    for (const InterfaceSegment& segment : find_interface_segments(mesh, offsets)) {
      width += segment.width;
      for (const int end : {0, 1}) {
        const Point miss = end_of(mesh, segment, 0, end, offsets) - end_of(mesh, segment, 1, end, offsets);
        worst_miss = std::max(worst_miss, length(miss));
      }
    }
    CHECK(width == Near{2 * pi * 5e-3, 1e-8});
    CHECK(worst_miss < 1e-3 * 5e-3);  // the sides are parabolas, and not arcs
  }
}

TEST_CASE("what has slid out of an antiperiodic section comes back in with the opposite sign") {
  const Meshed section(travelling("  symmetry: {antiperiodic: 2, x: [0, 10]}\n"));
  const Mesh mesh(section.mesher);
  for (const auto& [offset, net] :
       {std::pair{0.0, 10e-3}, {3e-3, 4e-3}, {-1e-3, 8e-3}, {12e-3, -6e-3}, {43e-3, 4e-3}}) {
    double signed_width = 0;
    for (const InterfaceSegment& segment : find_interface_segments(mesh, offsets_for(mesh, offset)))
      signed_width += segment.sign * segment.width;
    CHECK(signed_width == Near{net, 1e-8});
  }
}

TEST_CASE(
    "the coupling is consistent: a field of the space's degree crosses cells that do not match without a residual") {
  const Meshed open(travelling(""));
  const Mesh mesh(open.mesher);
  for (const double offset : {0.0, 0.37e-3, -2.9e-3}) {
    CAPTURE(offset);
    for (const int degree : {1, 2}) CHECK(residual_of_harmonic<2>(mesh, offset, degree) < 1e-9);
    for (const int degree : {1, 2, 3}) CHECK(residual_of_harmonic<3>(mesh, offset, degree) < 1e-9);
    CHECK(residual_of_harmonic<2>(mesh, offset, 3) > 1e-4);
  }
}

TEST_CASE("one mesh gives a turning magnet's flux linkage at every angle, and a constant co-energy") {
  Meshed rotor(turning);
  rotor.refine_to(1e-3, 0.012);
  rotor.refine_to(4e-3, 0.04);
  const Mesh mesh(rotor.mesher);
  CellNetwork network(mesh);
  for (const double angle : {0.0, 0.05, 1.0, pi / 2, 2.5, -7.0}) {
    CAPTURE(angle);
    network.load(offsets_for(mesh, angle), std::array{0.0});
    REQUIRE(network.solve(1e-9, 5).converged);  // and so the matrix is positive definite
    // Outside the magnet A = Br R^2 sin(phi - angle) / (2 r), whose mean over a round wire is its value at the centre.
    const double peak = 4e-3 * 4e-3 / 7e-3;
    CHECK(network.space().windings()[0].dot(network.flux()) == Near{peak * std::cos(angle), 0, 1e-3 * peak});
    // Half of the magnet's Br^2 / (2 mu0) for each unit of volume, since its demagnetizing factor is 1/2.
    CHECK(network.coenergy() == Near{-pi * 4e-3 * 4e-3 / (4 * mu0), 1e-3});
  }
}

}  // namespace emnet::test::sliding_interface_test
