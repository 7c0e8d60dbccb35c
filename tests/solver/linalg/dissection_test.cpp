#include "solver/linalg/dissection.hpp"

#include <algorithm>
#include <numeric>

#include "solver/linalg/parallel_cholesky.hpp"
#include "support/checks.hpp"

namespace emnet::test::dissection_test {

TEST_CASE("a cube of large blocks is solved in a dissected order, with less work than in that of its numbers") {
  constexpr int side = 9;      // cells
  constexpr int per_node = 3;  // unknowns
  constexpr int block_size = 8 * per_node;
  constexpr int size = per_node * (side + 1) * (side + 1) * (side + 1);
  // Each block is the identity plus all ones, so that its rows sum to one more than its size.
  std::vector<double> values;
  for (int i = 0; i < block_size; ++i) {
    for (int j = 0; j <= i; ++j) values.push_back(i == j ? 2 : 1);
  }
  BlockPattern pattern;
  pattern.reset(size, size);
  std::vector<std::vector<double>> coordinates(3);
  std::vector<double> sums(size);
  for (int cell = 0; cell < side * side * side; ++cell) {
    const std::array at{cell % side, cell / side % side, cell / side / side};
    std::vector<int> unknowns;
    for (int k = 0; k < block_size; ++k) {
      const int node = at[0] + k % 2 + (side + 1) * (at[1] + k / 2 % 2 + (side + 1) * (at[2] + k / 4 % 2));
      sums[unknowns.emplace_back(per_node * node + k / 8)] += block_size + 1;
    }
    pattern.add(unknowns, 0, 1, true);
    for (size_t axis = 0; axis < 3; ++axis) coordinates[axis].push_back(at[axis]);
  }

  std::vector<int> numbers(size);
  std::iota(numbers.begin(), numbers.end(), 0);
  pattern.order = numbers;
  const double banded = ParallelCholesky(pattern).operations();
  pattern.order = dissect(pattern, coordinates);
  CHECK(std::is_permutation(numbers.begin(), numbers.end(), pattern.order.begin(), pattern.order.end()));
  ParallelCholesky factors(pattern);
  CHECK(factors.operations() < 0.8 * banded);
  REQUIRE(factors.factorize([&](int, double* block) { std::ranges::copy(values, block); }));
  factors.solve(std::array{sums.data()});
  // The factors are kept in single precision.
  CHECK(std::ranges::min(sums) == Near{1, 1e-5});
  CHECK(std::ranges::max(sums) == Near{1, 1e-5});
}

}  // namespace emnet::test::dissection_test
