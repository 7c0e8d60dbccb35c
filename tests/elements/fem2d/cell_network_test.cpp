// Between two flux-normal walls the field of a slab is one-dimensional, and Ampere's law gives H.

#include "elements/fem2d/cell_network.hpp"

#include <Eigen/Cholesky>

#include "support/checks.hpp"
#include "support/meshes.hpp"

namespace emnet::test::cell_network_test {
namespace {

constexpr std::array at_rest{0.0};

/// Assembles the matrix, and counts the calls.
struct DenseSolver final : LinearSolver {
  void analyze(const BlockPattern& given) override {
    pattern = given;
    ++analyses;
  }

  bool factorize(const double* values) override {
    Eigen::MatrixXd lower = Eigen::MatrixXd::Zero(pattern.size(), pattern.size());
    for (const BlockPattern::Block& block : pattern.blocks()) {
      pattern.for_each_entry(
          block, [](int unknown) { return unknown; },
          [&](int i, int j, int value) { lower(std::max(i, j), std::min(i, j)) += values[value]; });
    }
    ++factorizations;
    return factors.compute(lower).info() == Eigen::Success;
  }

  Loops solved(const double* vector) const { return factors.solve(Loops(Loops::Map(vector, pattern.size()))); }
  void solve(double* vector) override { Loops::Map(vector, pattern.size()) = solved(vector); }

  void inverse_products(std::span<const double* const> vectors, std::span<double> products) override {
    auto next = products.begin();
    for (const double* left : vectors) {
      for (const double* right : vectors) *next++ = Loops::Map(left, pattern.size()).dot(solved(right));
    }
  }

  BlockPattern pattern;
  Eigen::LLT<Eigen::MatrixXd> factors;
  int analyses = 0, factorizations = 0;
};

/// Iron from x = 2 to 8 mm, with the coil on both sides of it. The right side's turns are reversed, so that H is N i
/// over the height in the iron, and falls linearly to 0 at each wall.
struct IronSlab {
  static constexpr double iron_width = 6e-3, coil_width = 2e-3;

  Meshed box{box_model(false, 0, "flux-normal", "flux-normal",
                       ", {rectangle: {x: [2, 8], y: [0, 10]}, material: iron}"
                       ", {rectangle: {x: [8, 10], y: [0, 10]}, coil: c, turns: -100}")};
  Mesh mesh{box.mesher};
  const BhCurve& curve = *box.domain.drawing.materials[box.domain.drawing.regions[1].material].curve;

  static double current_for(double h) { return h * box_side / box_turns; }

  /// For a B in the iron of `b`, where H is `h`. It is linear in both.
  static double linkage(double b, double h) { return box_turns * (iron_width * b + 2 * coil_width * mu0 * h / 3); }
};

double linkage_of(const CellNetwork& network) { return network.space().windings()[0].dot(network.flux()); }

}  // namespace

TEST_CASE("a uniform current between flux-tight walls has its parabola, co-energy and inductance") {
  const Meshed box(box_model(false, 0, "flux-tight", "flux-normal"));
  const Mesh mesh(box.mesher);
  CellNetwork network(mesh);
  network.load(at_rest, std::array{3.0});
  REQUIRE(network.solve(1e-12, 5).converged);

  const double density = 3 * box_turns / (box_side * box_side);
  const auto field = [&](Point p) { return Point{0, mu0 * density * (p.x - box_side / 2)}; };
  CHECK(flux_density_error(network.space(), network.flux(), field) < 1e-12);
  const double inductance = mu0 * box_turns * box_turns / 12;
  CHECK(network.coenergy() == Near{inductance * 3 * 3 / 2, 1e-12});
  CoilResponse response;
  response.resize(1);
  REQUIRE(network.find_coil_response(0, response));
  CHECK(response.incremental[0] == Near{inductance, 1e-12});
  CHECK(response.apparent[0] == Near{inductance, 1e-12});
}

TEST_CASE_FIXTURE(IronSlab, "saturating iron comes to the points of its table, with either linear solver") {
  for (const bool is_dense : {false, true}) {
    CAPTURE(is_dense);
    CellNetwork network(mesh, is_dense ? std::make_unique<DenseSolver>() : nullptr);
    for (const BhPoint point : {BhPoint{20000, 1.9}, {100, 0.8}, {2000, 1.6}}) {
      CAPTURE(point.h);
      const double current = current_for(point.h);
      network.load(at_rest, std::array{current});
      REQUIRE(network.solve(1e-10, 30).converged);
      CHECK(linkage_of(network) == Near{linkage(point.b, point.h), 1e-9});

      const BhState state = curve.at(point.b);
      const double per_area =
          iron_width * (point.b * point.h - state.energy) + coil_width * mu0 * point.h * point.h / 3;
      CHECK(network.coenergy() == Near{box_side * per_area, 1e-9});

      CoilResponse response;
      response.resize(1);
      REQUIRE(network.find_coil_response(0, response));
      CHECK(response.apparent[0] == Near{linkage(point.b, point.h) / current, 1e-8});
      if (point.h == 20000) continue;  // the curve has a kink at the table's end
      CHECK(response.incremental[0] == Near{linkage(1, state.slope) / current_for(state.slope), 1e-7});
    }
  }
}

TEST_CASE_FIXTURE(IronSlab, "step limiting alone brings iron from rest to deep saturation") {
  CellNetwork network(mesh);
  network.load(at_rest, std::array{current_for(20000)});
  // The first tangent sends B to over 100 T.
  CHECK(network.state().take_limited_steps(12, {}).iterations <= 5);
  CHECK(linkage_of(network) == Near{linkage(1.9, 20000), 1e-2});
}

TEST_CASE_FIXTURE(IronSlab, "the slope along a Newton step is the derivative of the energy") {
  CellNetwork network(mesh);
  network.load(at_rest, std::array{current_for(400)});
  REQUIRE(network.solve(1e-10, 30).converged);
  network.load(at_rest, std::array{current_for(600)});
  NonlinearState& state = network.state();
  const ConvexNetwork::Step step = state.plan_step(true).value();
  CHECK(state.move_to(0).slope == Near{-step.decrement, 1e-9});
  const double before = state.move_to(0.5 - 1e-4).energy;
  const double after = state.move_to(0.5 + 1e-4).energy;
  CHECK(state.move_to(0.5).slope == Near{(after - before) / 2e-4, 1e-5});
}

TEST_CASE("a linear model is factorized once for all currents, and a new shape is not ordered again") {
  const Meshed box(box_model(false, 0, "flux-tight", "flux-normal"));
  const Mesh mesh(box.mesher);
  auto owned = std::make_unique<DenseSolver>();
  const DenseSolver& solver = *owned;
  CellNetwork network(mesh, std::move(owned));
  for (const double current : {1.0, -2.0, 5.0}) {
    network.load(at_rest, std::array{current});
    REQUIRE(network.solve(1e-9, 5).converged);
  }
  CHECK(solver.factorizations == 1);

  CellNetwork successor(mesh);
  successor.take_over(network);
  successor.load(at_rest, std::array{1.0});
  REQUIRE(successor.solve(1e-9, 5).converged);
  CHECK(solver.factorizations == 2);
  CHECK(solver.analyses == 1);
}

}  // namespace emnet::test::cell_network_test
