#include "solver/adaptive/adaptive_loop.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/checks.hpp"

namespace emnet::test::adaptive_loop_test {
namespace {

/// -u'' = f on [0, 1] with the boundary layer u = exp(-x / width), by linear elements. The quantity of interest is the
/// energy, the integral of u'^2.
struct BoundaryLayer : AdaptiveProblem {
  static constexpr double width = 1e-3;
  static constexpr double energy = 1 / (2 * width);

  static double exact(double x) { return std::exp(-x / width); }

  /// In one dimension the Galerkin solution is exact at the nodes.
  bool solve() override {
    ++solves;
    values.clear();
    for (const double x : nodes) values.push_back(exact(x));
    return true;
  }

  /// From the energy that a quadratic bubble adds to each cell.
  double estimate(const ErrorTarget&) override {
    indicators.clear();
    for (size_t k = 0; k < cells(); ++k) {
      const double bubble = exact((nodes[k] + nodes[k + 1]) / 2) - (values[k] + values[k + 1]) / 2;
      indicators.push_back(16.0 / 3 * bubble * bubble / (nodes[k + 1] - nodes[k]) / energy);
    }
    // Until a cell resolves the layer its bubble sees little of the error, and the solution has little of the energy.
    return error = std::accumulate(indicators.begin(), indicators.end(), 0.0) * energy / found_energy();
  }

  std::vector<RefinementMark> mark(const ErrorTarget& target) override {
    return error <= target.accuracy ? std::vector<RefinementMark>{} : mark_cells(indicators, error / target.aim, 2);
  }

  bool refine(std::span<const RefinementMark> marks) override {
    if (cells() >= most_cells) return false;
    for (const RefinementMark& mark : marks) nodes.push_back((nodes[mark.cell] + nodes[mark.cell + 1]) / 2);
    std::ranges::sort(nodes);
    return true;
  }

  bool is_mesh_in_use() const override { return acceptances > 0; }
  void accept_mesh() override { ++acceptances; }

  size_t cells() const { return nodes.size() - 1; }

  double found_energy() const {
    double sum = 0;
    for (size_t k = 0; k < cells(); ++k) sum += std::pow(values[k + 1] - values[k], 2) / (nodes[k + 1] - nodes[k]);
    return sum;
  }

  double true_error() const { return 1 - found_energy() / energy; }

  std::vector<double> nodes{0, 1}, values, indicators;
  double error = 0;
  size_t most_cells = 100'000;
  int solves = 0, acceptances = 0;
};

}  // namespace

TEST_CASE("the loop meets the accuracy in one dimension, with nearly the fewest cells that can") {
  for (const double accuracy : {1e-2, 1e-4, 1e-6}) {
    CAPTURE(accuracy);
    BoundaryLayer layer;
    REQUIRE(solve_adaptively(layer, {accuracy, accuracy}) == AdaptiveOutcome::met);
    CHECK(layer.true_error() < 1.05 * accuracy);
    // The best N cells leave (integral of |u''|^(2/3))^3 / (12 N^2), which is 9 / (16 N^2) of the energy. Even cells
    // would take 400 times as many. Ten halvings lead down to the layer.
    CHECK(static_cast<double>(layer.cells()) < 1.5 * 0.75 / std::sqrt(accuracy) + 10);
    CHECK(layer.acceptances == 1);
  }
}

TEST_CASE("a mesh in use is kept up to the accuracy, and any other is refined to the aim") {
  BoundaryLayer layer;
  solve_adaptively(layer, {1, 1e-3});
  const double first_error = layer.error;
  CHECK(first_error <= 1e-3);

  const size_t cells = layer.cells();
  solve_adaptively(layer, {1.01 * first_error, first_error / 10});
  CHECK(layer.cells() == cells);
  solve_adaptively(layer, {0.99 * first_error, first_error / 10});
  CHECK(layer.error <= first_error / 10);
}

TEST_CASE("the loop stops with a solution on its last mesh when the cells or the rounds are used up") {
  BoundaryLayer small;
  small.most_cells = 20;
  CHECK(solve_adaptively(small, {1e-6, 1e-6}) == AdaptiveOutcome::stopped);
  CHECK(small.values.size() == small.nodes.size());
  CHECK(small.acceptances == 1);

  BoundaryLayer hurried;
  CHECK(solve_adaptively(hurried, {1e-6, 1e-6}, 3) == AdaptiveOutcome::stopped);
  CHECK(hurried.solves == 3);
  CHECK(hurried.values.size() == hurried.nodes.size());
}

TEST_CASE("a solve that fails, or an estimate that is no number, ends the loop with no mesh accepted") {
  struct Unsolvable : BoundaryLayer {
    bool solve() override { return solves < 2 && BoundaryLayer::solve(); }
  } unsolvable;
  CHECK(solve_adaptively(unsolvable, {1e-3, 1e-3}) == AdaptiveOutcome::not_solved);
  CHECK(unsolvable.acceptances == 0);

  struct Singular : BoundaryLayer {
    double estimate(const ErrorTarget&) override { return std::nan(""); }
  } singular;
  CHECK(solve_adaptively(singular, {1e-3, 1e-3}) == AdaptiveOutcome::no_estimate);
  CHECK(singular.acceptances == 0);
}

TEST_CASE("an extrapolated estimate saves making one") {
  struct Known : BoundaryLayer {
    bool extrapolate_estimate(double accuracy) override { return accuracy > 0.1; }
  } known;
  CHECK(solve_adaptively(known, {0.2, 0.01}) == AdaptiveOutcome::met);
  CHECK(known.solves == 1);
  CHECK(known.indicators.empty());
}

TEST_CASE("a mesh that is worn out is replaced, and not refined") {
  struct Worn : BoundaryLayer {
    bool remesh_if_worn_out(double excess) override {
      if (excess <= 1 || nodes[1] != 0.3) return false;
      nodes = {0, 1};
      return true;
    }
  } worn;
  worn.nodes = {0, 0.3, 1};
  REQUIRE(solve_adaptively(worn, {1e-3, 1e-3}) == AdaptiveOutcome::met);
  CHECK(std::ranges::count(worn.nodes, 0.3) == 0);
  CHECK(worn.true_error() < 1.05e-3);
}

}  // namespace emnet::test::adaptive_loop_test
