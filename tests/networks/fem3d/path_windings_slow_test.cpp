// Windings along a path, against the laws of Biot and Savart and of Neumann, box windings, and 2D drawings.

#include <fmt/core.h>

#include "base/core/constants.hpp"
#include "support/checks.hpp"
#include "support/solids.hpp"

namespace emnet::test::path_windings_test {
namespace {

constexpr double accuracy = 0.01;
const std::string two_coils = "coils: {a: {current: 1}, b: {current: 0}}";

/// A closed wire of straight pieces, in mm, with its share of the current.
struct Filament {
  std::vector<Vector3> corners;
  double share;
};
using Filaments = std::vector<Filament>;

/// `point(across, depth, t)` runs round a turn for t from 0 to 1, and the other two span the copper's section.
template <class Turn>
Filaments filaments_of(Turn point, int pieces) {
  const std::array stations{0.5 - std::sqrt(1.0 / 12), 0.5 + std::sqrt(1.0 / 12)};  // Gauss points
  Filaments all;
  for (const double across : stations) {
    for (const double depth : stations) {
      all.push_back({{}, 0.25});
      for (int k = 0; k < pieces; ++k) all.back().corners.push_back(point(across, depth, 1.0 * k / pieces));
    }
  }
  return all;
}

/// The point at t from 0 to 1, anticlockwise round a polygon, on the line that keeps `distance` outside it. Each side
/// and each corner takes an equal share of t.
Point round_polygon(const std::vector<Point>& corners, double distance, double t) {
  const size_t count = corners.size();
  const auto step = static_cast<size_t>(2 * t * static_cast<double>(count) + 1e-9);
  const double part = 2 * t * static_cast<double>(count) - static_cast<double>(step);
  const auto side = [&](size_t k) { return corners[(k + 1) % count] - corners[k % count]; };
  const size_t k = step / 2;
  const Point outward = -distance * left_of(unit(side(k)));
  if (step % 2 == 0) return corners[k] + part * side(k) + outward;
  return corners[(k + 1) % count] + turned(outward, direction(part * angle_between(side(k), side(k + 1))));
}

/// On a cylinder, from `from` to `to` in degrees, with the current rising in the first side.
Filaments saddle_on(double radius, double from, double to, double width, double half_height, double build) {
  const double length = radius * (to - from) * degree;
  const std::vector<Point> opening{{build / 2, -half_height},
                                   {length - build / 2, -half_height},
                                   {length - build / 2, half_height},
                                   {build / 2, half_height}};
  return filaments_of(
      [&](double across, double depth, double t) {
        const Point p = round_polygon(opening, depth * build, t);
        return Vector3::above((radius + (across - 0.5) * width) * direction(from * degree + (length - p.x) / radius),
                              p.y);
      },
      320);
}

Filaments loop_round(const std::vector<Point>& corners, Interval z, double build) {
  return filaments_of(
      [&](double across, double depth, double t) {
        return Vector3::above(round_polygon(corners, depth * build, t), z.low + across * z.width());
      },
      320);
}

/// Calls `visit` with the middle of each piece, and with the piece times its share of the current.
template <class Visit>
void for_each_piece(const Filaments& filaments, Visit visit) {
  for (const auto& [corners, share] : filaments) {
    for (size_t k = 0; k < corners.size(); ++k) {
      const Vector3& next = corners[(k + 1) % corners.size()];
      visit((corners[k] + next) / 2, share * (next - corners[k]));
    }
  }
}

Vector3 biot_savart(const Filaments& filaments, const Vector3& p) {
  Vector3 b;
  for_each_piece(filaments, [&](const Vector3& at, const Vector3& piece) {
    b += 1e3 * mu0 / (4 * pi) / std::pow(length(p - at), 3) * cross(piece, p - at);
  });
  return b;
}

double neumann(const Filaments& first, const Filaments& second) {
  double sum = 0;
  for_each_piece(first, [&](const Vector3& p, const Vector3& dp) {
    for_each_piece(second, [&](const Vector3& q, const Vector3& dq) { sum += dot(dp, dq) / length(p - q); });
  });
  return 1e-3 * mu0 / (4 * pi) * sum;
}

std::string arc_path(double radius, double from, double to) {
  return fmt::format("[[{0}*cos({1}), {0}*sin({1})], {{arc: {3}}}, [{0}*cos({2}), {0}*sin({2})]]", radius, from, to,
                     to - from);
}

Vector3 vector_of(const Solution& solution, const std::string& stem) {
  return {solution[stem + "x"], solution[stem + "y"], solution[stem + "z"]};
}

double miss(const Vector3& found, const Vector3& wanted) { return length(found - wanted) / length(wanted); }

const std::string saddle =
    "{coil: a, turns: 1, winding: {width: 2, z: [-8, 8], build: 3, path: " + arc_path(20, 10, 130) + "}}";
const std::string trapezoid =
    "{winding: {path: [[-3, 0], [-7, 12], [7, 12], [3, 0], [-3, 0]], z: [12, 15], build: 2}, coil: b, turns: 1}";
const std::vector<Point> trapezoid_corners{{-3, 0}, {3, 0}, {7, 12}, {-7, 12}};

}  // namespace

TEST_CASE("a saddle on a cylinder has the field of Biot and Savart, in its opening and off its planes") {
  const Solution solution = solve(
      solid_from(saddle, two_coils, ", probes: {p: {at: [6, 19, 1]}, q: {at: [3, -2, 14]}}"), {}, {.only = {"probes"}});
  const Filaments wires = saddle_on(20, 10, 130, 2, 8, 3);
  CHECK(miss(vector_of(solution, "probes.p.b_"), biot_savart(wires, {6, 19, 1})) < accuracy);
  CHECK(miss(vector_of(solution, "probes.q.b_"), biot_savart(wires, {3, -2, 14})) < accuracy);
}

TEST_CASE("two saddles, and two trapezoids written either way round, have Neumann's mutual inductance") {
  const auto mutual = [](const std::string& regions) {
    return solve(solid_from(regions, two_coils), {},
                 {.accuracy = 0.002, .only = {"coils.b.flux_linkage"}})["coils.b.flux_linkage"];
  };
  CHECK(mutual(saddle +
               ", {coil: b, turns: 1, winding: {width: 2, z: [-8, 8], build: 3, path: " + arc_path(24, 10, 130) +
               "}}") == Near{neumann(saddle_on(20, 10, 130, 2, 8, 3), saddle_on(24, 10, 130, 2, 8, 3)), accuracy});
  CHECK(
      mutual(trapezoid + ", {winding: {path: [[-3, 0], [3, 0], [7, 12], [-7, 12], [-3, 0]], z: [16, 18], build: 2}, "
                         "coil: a, turns: 1}") ==
      Near{neumann(loop_round(trapezoid_corners, {12, 15}, 2), loop_round(trapezoid_corners, {16, 18}, 2)), accuracy});
}

TEST_CASE("a saddle beside a trapezoid feels Lorentz's force") {
  const Filaments other = loop_round(trapezoid_corners, {12, 15}, 2);
  Vector3 force;
  for_each_piece(saddle_on(20, 30, 150, 2, 8, 3),
                 [&](const Vector3& p, const Vector3& piece) { force += 1e-3 * cross(piece, biot_savart(other, p)); });
  const SharedModel model = solid_from("{body: m, rotate: 20, regions: [" + saddle + "]}, " + trapezoid,
                                       "coils: {a: {current: 1}, b: {current: 1}}\nbodies: {m: {}}");
  const Solution solution = solve(model, {}, {.accuracy = 0.03, .only = {"bodies.m.force_*"}});
  CHECK(miss(vector_of(solution, "bodies.m.force_"), force) < 0.03);
}

TEST_CASE("a tilted saddle in a uniform field has the torque m x B") {
  Vector3 moment;
  for_each_piece(saddle_on(20, 10, 130, 2, 8, 3),
                 [&](const Vector3& p, const Vector3& piece) { moment += 0.5e-6 * cross(p, piece); });
  const SharedModel model = solid_from("{body: m, regions: [" + saddle + "]}",
                                       two_coils + "\nbodies: {m: {tilt: [10, 0]}}", ", applied_field: [0.1, 0, 0.2]");
  const Solution solution = solve(model, {}, {.only = {"bodies.m.torque*"}});
  const Vector3 torque{solution["bodies.m.torque_x"], solution["bodies.m.torque_y"], solution["bodies.m.torque"]};
  CHECK(miss(torque, cross(Matrix3::rotation({10 * degree, 0, 0})(moment), Vector3{0.1, 0, 0.2})) < accuracy);
}

TEST_CASE("a straight saddle and a rectangular loop are the box windings, also where they touch a body") {
  const auto same_as_box = [](const std::string& path, const std::string& box) {
    const auto solved = [](const std::string& winding) {
      return solve(
          solid_from("{rectangle: {x: [-4, 4], y: [-3, 3]}, z: [-2, 5], material: iron, body: m}, "
                     "{coil: a, turns: 7, winding: " +
                         winding + "}",
                     "coils: {a: {current: 1}}\nbodies: {m: {}}"));
    };
    const Solution found = solved(path);
    const Solution wanted = solved(box);
    CHECK(found["coils.a.flux_linkage"] == Near{wanted["coils.a.flux_linkage"], accuracy});
    CHECK(miss(vector_of(found, "bodies.m.force_"), vector_of(wanted, "bodies.m.force_")) < accuracy);
  };
  same_as_box("{path: [[-5, 2], [5, 2]], width: 4, z: [-2, 5], build: 2}",
              "{axis: y, x: [-4, 4], y: [0, 4], z: [-2, 5], build: 2}");
  same_as_box("{path: [[-4, -3], [4, -3], [4, 3], [-4, 3], [-4, -3]], z: [3, 7], build: 2}",
              "{axis: z, x: [-4, 4], y: [-3, 3], z: [3, 7], build: 2}");
}

// The path has mitres between lines and arcs within the iron. Any curl of the source field there would give an
// inductance that grows with the permeability.
TEST_CASE("iron in a bent saddle's opening carries no false flux") {
  const auto inductance = [](double mu_r) {
    return solve(solid_from("{rectangle: {x: [3, 19], y: [-6, 22]}, z: [-3, 3], material: ideal}, "
                            "{winding: {path: [[0, 0], [8, 0], {arc: 70}, [12, 13], {arc: -40}, [23, 15]], width: 3, "
                            "z: [-3, 3], build: 2}, coil: a, turns: 1}",
                            fmt::format("materials: {{ideal: {{mu_r: {}}}}}\ncoils: {{a: {{current: 1}}}}", mu_r)),
                 {}, {.only = {"coils.a.flux_linkage"}})["coils.a.flux_linkage"];
  };
  CHECK(inductance(1e8) == Near{inductance(1e4), accuracy});
}

TEST_CASE("a machine with saddles gains flux linkage with its length as its 2D drawing says") {
  const std::string before = "parameters: {h: 1}\nmaterials: {iron: {mu_r: 1000}}\ncoils: {a: {current: 1}}\n";
  const std::string iron =
      "{sector: {r: [21, 40]}, material: iron}, {circle: {r: 20}, material: iron}, "
      "{repeat: {index: k, count: 4}, rotate: 45 + 90*k, sector: {r: [21, 29], angle: [-6, 6]}}";
  const double per_mm = solve(before + "geometry: {kind: rotary, depth: 1, regions: [" + iron +
                              ", {repeat: {index: k, count: 4}, rotate: 90*k - 45, coil: a, turns: 10*(-1)^k, "
                              "sector: {r: [24, 28], angle: [-6, 6]}}]}")["coils.a.flux_linkage"];
  const SharedModel model = solid_from(
      "{z: [-h/2, h/2], regions: [" + iron + "]}, {repeat: {index: k, count: 2}, rotate: 180*k, coil: a, turns: 10, " +
          "winding: {width: 4, z: [-h/2 - 2, h/2 + 2], build: 26*12*pi/180, path: " + arc_path(26, -45, 45) + "}}",
      before);
  const auto linkage = [&](double h) { return solve(model, {{"h", h}}, {.accuracy = 0.003})["coils.a.flux_linkage"]; };
  CHECK((linkage(160) - linkage(40)) / 120 == Near{per_mm, accuracy});
}

}  // namespace emnet::test::path_windings_test
