#include "solver/linalg/frontal_cholesky.hpp"

#include <numeric>
#include <random>

#include "support/checks.hpp"

namespace emnet::test::frontal_cholesky_test {
namespace {

/// Random positive definite blocks on overlapping unknowns, some of which are held or named twice.
struct RandomSum {
  BlockPattern pattern;
  std::vector<double> values;
  std::mt19937 random;

  RandomSum(int size, unsigned seed) : random(seed) {
    pattern.reset(size, static_cast<int>(random() % (size + 1)));
    for (int first = 0; first < size; ++first) {
      std::vector<int> unknowns{first};
      for (size_t others = random() % (first % 5 == 0 ? 12 : 4); others > 0; --others) {
        const auto near = static_cast<int>((first + random() % 9) % size);
        unknowns.push_back(random() % 8 == 0 ? BlockPattern::dirichlet : near);
      }
      const int stride = 1 + first % 3;
      pattern.add(unknowns, static_cast<int>(values.size()), stride, first > size / 2 && first % 2 == 0);
      values.resize(values.size() + stride * unknowns.size() * (unknowns.size() + 1) / 2);
      fill(pattern.blocks().back());
    }
  }

  double number() { return static_cast<double>(random() % 2001) / 1000 - 1; }

  double& at(const BlockPattern::Block& block, int i, int j) {
    return values[block.first_value + block.stride * (std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j))];
  }

  void fill(const BlockPattern::Block& block) {
    for (int i = 0; i < block.size; ++i) {
      for (int j = 0; j <= i; ++j) at(block, i, j) = number() + (i == j ? block.size + 1 : 0);
    }
  }

  std::vector<double> vector() {
    std::vector<double> numbers(pattern.size());
    for (double& value : numbers) value = number();
    return numbers;
  }

  std::vector<double> times(const std::vector<double>& x) {
    std::vector<double> product(x.size());
    for (const BlockPattern::Block& block : pattern.blocks()) {
      const std::span<const int> unknowns = pattern.unknowns_of(block);
      for (int i = 0; i < block.size; ++i) {
        for (int j = 0; j < block.size; ++j) {
          if (std::min(unknowns[i], unknowns[j]) != BlockPattern::dirichlet)
            product[unknowns[i]] += at(block, i, j) * x[unknowns[j]];
        }
      }
    }
    return product;
  }
};

void check_solves(RandomSum& sum, FrontalCholesky& factors) {
  REQUIRE(factors.factorize(sum.values.data()));
  const std::vector<double> x = sum.vector();
  std::vector<double> found = sum.times(x);
  factors.solve(found.data());
  double worst = 0;
  for (size_t k = 0; k < x.size(); ++k) worst += std::abs(found[k] - x[k]);
  CHECK(worst == Near{0, 0, 1e-11});
}

}  // namespace

TEST_CASE("a sum of blocks is solved, and again when the varying blocks or all of them have changed") {
  FrontalCholesky factors;
  for (const int size : {1, 2, 3, 4, 5, 9, 17, 40, 150, 151, 152, 8}) {
    CAPTURE(size);
    RandomSum sum(size, size);
    factors.analyze(sum.pattern);
    check_solves(sum, factors);
    for (const bool all : {false, false, true}) {
      for (const BlockPattern::Block& block : sum.pattern.blocks()) {
        if (all || block.varies) sum.fill(block);
      }
      if (all) factors.forget_condensed();
      check_solves(sum, factors);
    }
  }
}

TEST_CASE("products through the inverse are those with the solutions") {
  RandomSum sum(60, 7);
  FrontalCholesky factors;
  factors.analyze(sum.pattern);
  REQUIRE(factors.factorize(sum.values.data()));
  const std::array solutions{sum.vector(), sum.vector()};
  const std::array sides{sum.times(solutions[0]), sum.times(solutions[1])};
  std::array<double, 4> products{};
  factors.inverse_products(std::array{sides[0].data(), sides[1].data()}, products);
  for (size_t k = 0; k < 4; ++k) {
    CHECK(products[k] ==
          Near{std::inner_product(sides[k / 2].begin(), sides[k / 2].end(), solutions[k % 2].begin(), 0.0)});
  }
}

TEST_CASE("a sum that is not positive definite is refused, and spoils no later one") {
  RandomSum sum(30, 3);
  FrontalCholesky factors;
  factors.analyze(sum.pattern);
  for (const double spoilt : {-1e3, std::nan(""), std::numeric_limits<double>::infinity()}) {
    CAPTURE(spoilt);
    const BlockPattern::Block& block = sum.pattern.blocks()[20];
    sum.at(block, 0, 0) = spoilt;
    CHECK_FALSE(factors.factorize(sum.values.data()));
    sum.fill(block);
    check_solves(sum, factors);
  }

  BlockPattern lacking;
  lacking.reset(2, 2);
  lacking.add(std::array{1}, 0, 1, false);
  factors.analyze(lacking);
  CHECK_FALSE(factors.factorize(std::array{1.0}.data()));
}

}  // namespace emnet::test::frontal_cholesky_test
