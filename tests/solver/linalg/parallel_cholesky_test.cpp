#include "solver/linalg/parallel_cholesky.hpp"

#include <tbb/task_arena.h>

#include <Eigen/Dense>
#include <numeric>
#include <random>

#include "support/checks.hpp"

namespace emnet::test::parallel_cholesky_test {
namespace {

/// Random positive definite blocks, each on unknowns that lie near each other. The last third of the blocks vary.
struct RandomSystem {
  RandomSystem(int size, int reach, unsigned seed) : random(seed) {
    pattern.reset(size, size);
    std::vector<int> unknowns(reach);
    for (int first = 0; first + reach <= size; first += reach / 3) {
      std::iota(unknowns.begin(), unknowns.end(), first);
      std::ranges::shuffle(unknowns, random);
      pattern.add(unknowns, 0, 1, 3 * first > 2 * (size - reach));
      blocks.emplace_back(reach, reach);
    }
    renew(true);
  }

  void renew(bool all) {
    std::uniform_real_distribution<double> uniform(-1, 1);
    for (size_t k = 0; k < blocks.size(); ++k) {
      if (!all && !pattern.blocks()[k].varies) continue;
      const Eigen::MatrixXd root = blocks[k].unaryExpr([&](double) { return uniform(random); });
      blocks[k] = root * root.transpose() + Eigen::MatrixXd::Identity(root.rows(), root.rows());
    }
  }

  bool factorize(ParallelCholesky& factors) const {
    return factors.factorize([&](int block, double* values) {
      for (int i = 0; i < blocks[block].rows(); ++i) {
        for (int j = 0; j <= i; ++j) *values++ = blocks[block](i, j);
      }
    });
  }

  /// Of three vectors whose columns are 1, 2 and 3 throughout.
  Eigen::MatrixXd solutions(ParallelCholesky& factors) const {
    Eigen::MatrixXd loads = Eigen::MatrixXd::Zero(pattern.size(), 3);
    for (size_t k = 0; k < blocks.size(); ++k) {
      int row = 0;
      for (const int unknown : pattern.unknowns_of(pattern.blocks()[k]))
        loads.row(unknown) += blocks[k].row(row++).sum() * Eigen::RowVector3d(1, 2, 3);
    }
    factors.solve(std::array{loads.col(0).data(), loads.col(1).data(), loads.col(2).data()});
    return loads;
  }

  double worst_error(ParallelCholesky& factors) const {
    return (solutions(factors).rowwise() - Eigen::RowVector3d(1, 2, 3)).cwiseAbs().maxCoeff();
  }

  std::mt19937 random;
  BlockPattern pattern;
  std::vector<Eigen::MatrixXd> blocks;
};

}  // namespace

TEST_CASE("fronts of any size are solved, also after only the varying blocks have changed") {
  for (const int third : {1, 2, 5, 23, 70}) {
    CAPTURE(third);
    RandomSystem system(14 * third, 3 * third, third);
    ParallelCholesky factors(system.pattern);
    REQUIRE(system.factorize(factors));
    CHECK(system.worst_error(factors) < 1e-4);
    system.renew(false);
    REQUIRE(system.factorize(factors));
    CHECK(system.worst_error(factors) < 1e-4);
    system.renew(true);
    factors.forget_condensed();
    REQUIRE(system.factorize(factors));
    CHECK(system.worst_error(factors) < 1e-4);
  }
}

TEST_CASE("the number of threads changes no digit of a solution") {
  const RandomSystem system(1400, 210, 1);
  const auto solutions_on = [&](int threads) {
    return tbb::task_arena(threads).execute([&] {
      ParallelCholesky factors(system.pattern);
      REQUIRE(system.factorize(factors));
      return system.solutions(factors);
    });
  };
  CHECK((solutions_on(1) - solutions_on(2)).isZero(0));
}

TEST_CASE("a matrix that is not positive definite is refused, and the next one is solved") {
  RandomSystem system(140, 30, 2);
  ParallelCholesky factors(system.pattern);
  system.blocks[3](5, 5) = -1e6;
  CHECK_FALSE(system.factorize(factors));
  system.renew(true);
  REQUIRE(system.factorize(factors));
  CHECK(system.worst_error(factors) < 1e-4);
}

}  // namespace emnet::test::parallel_cholesky_test
