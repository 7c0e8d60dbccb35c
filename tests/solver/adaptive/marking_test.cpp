#include "solver/adaptive/marking.hpp"

#include <cmath>
#include <numeric>

#include "support/checks.hpp"

namespace emnet::test::marking_test {

TEST_CASE("the marks lower the sum to 0.9 of what is allowed, or halve it, whatever the rate") {
  std::vector<double> errors(1000);
  for (int cell = 0; cell < 1000; ++cell) errors[cell] = std::exp(3 * std::sin(cell));
  const double sum = std::accumulate(errors.begin(), errors.end(), 0.0);
  for (const double rate : {2, 4, 6}) {
    for (const auto& [excess, wanted] : {std::pair{1.2, 0.75}, {1.5, 0.6}, {100, 0.5}}) {
      double left = sum;
      for (const RefinementMark& mark : mark_cells(errors, excess, rate))
        left -= errors[mark.cell] * (1 - std::pow(mark.shrink, rate));
      CHECK(left / sum == Near{wanted, 0.01});
    }
  }
}

TEST_CASE("one cell that holds nearly all of the error is marked alone") {
  const std::vector<RefinementMark> marks = mark_cells(std::vector{1e-6, 0.0, 1.0, 1e-5}, 10, 4);
  REQUIRE(marks.size() == 1);
  CHECK(marks[0].cell == 2);
  CHECK(marks[0].shrink < 1);
}

TEST_CASE("equal cells are all marked, and none is without an error") {
  CHECK(mark_cells(std::vector(7, 0.3), 2, 4).size() == 7);
  CHECK(mark_cells(std::vector(7, 0.0), 2, 4).empty());
  CHECK(mark_cells({}, 2, 4).empty());
}

}  // namespace emnet::test::marking_test
