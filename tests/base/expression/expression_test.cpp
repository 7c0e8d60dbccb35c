#include "base/expression/expression.hpp"

#include "base/core/constants.hpp"
#include "base/core/error.hpp"
#include "support/calculus.hpp"
#include "support/checks.hpp"

namespace emnet::test::expression_test {
namespace {

Dual evaluate(const std::string& text, double x = 0) {
  const auto resolve = [](std::string_view name) {
    if (name != "x") throw ValueError("unknown " + std::string(name));
    return 0;
  };
  const Dual variable(x, {1, 0, 0});
  return Expression(text, resolve).evaluate({&variable, 1});
}

void check_values(const std::vector<std::pair<std::string, double>>& cases, double tolerance) {
  for (const auto& expected : cases) {
    CAPTURE(expected.first);
    CHECK(evaluate(expected.first).value == Near{expected.second, tolerance});
  }
}

}  // namespace

TEST_CASE("operators bind as in mathematics") {
  check_values({{"1 + 2*3", 7},
                {"(1 + 2)*3", 9},
                {"8 - 3 - 2", 3},
                {"8/4/2", 1},
                {"8/4*2", 4},
                {"-2^2", -4},
                {"(-2)^3", -8},
                {"2^3^2", 512},
                {"2^-1", 0.5},
                {"2*-3", -6},
                {"1 - -1", 2},
                {"+.5e1", 5},
                {"010", 10},
                {"1e-3-1", 1e-3 - 1},
                {"pi", pi}},
               0);
}

TEST_CASE("functions have their values, and angles are degrees") {
  check_values({{"sqrt(16)", 4},
                {"abs(-3)", 3},
                {"min(3, 1, 2)", 1},
                {"max(3, 7)", 7},
                {"floor(-1.5)", -2},
                {"mod(-1, 24)", 23},
                {"mod(7.5, 2)", 1.5},
                {"ln(exp(2))", 2},
                {"exp(1)", 2.718281828459045},
                {"sin(30)", 0.5},
                {"sin(-210)", 0.5},
                {"cos(420)", 0.5},
                {"cos(120)", -0.5},
                {"tan(135)", -1},
                {"asin(0.5)", 30},
                {"acos(-0.5)", 120},
                {"atan(1)", 45},
                {"atan2(1, -1)", 135}},
               1e-14);
}

TEST_CASE("quarter turns and whole multiples leave nothing behind") {
  check_values({{"sin(180)", 0},
                {"cos(90)", 0},
                {"cos(-270)", 0},
                {"sin(450)", 1},
                {"mod(49, 49)", 0},
                {"floor(49/49)", 1},
                {"floor(147/49)", 3}},
               0);
}

TEST_CASE("every operator and function has its exact derivative") {
  for (const std::string text :
       {"3 - x*x + x",   "(1 + x)/(2 - x)", "-x^3",       "2^x",           "x^x",
        "(x - 1)^2",     "sqrt(x)",         "abs(x - 1)", "min(x, 1 - x)", "max(x, 1 - x, x*x)",
        "x*floor(10*x)", "mod(7*x, 1)",     "mod(2, x)",  "ln(x)",         "exp(2*x)",
        "sin(400*x)",    "cos(400*x)",      "tan(100*x)", "asin(x)",       "acos(x)",
        "atan(x)",       "atan2(x, x - 1)"}) {
    CAPTURE(text);
    CHECK(evaluate(text, 0.37).slopes[0] ==
          Near{derivative([&](double x) { return evaluate(text, x).value; }, 0.37, 1e-4), 1e-9});
  }
}

TEST_CASE("a kink has the mean of its two slopes, and a constant none however steep its function") {
  CHECK(evaluate("abs(x)").slopes[0] == 0);
  CHECK(evaluate("max(x, 0)").slopes[0] == 0.5);
  CHECK(evaluate("x + sqrt(0) + asin(1) + 0^0.5 + atan2(0, 0)").slopes[0] == 1);
  CHECK(evaluate("x^2").slopes[0] == 0);
}

TEST_CASE("min and max do not hide a value that is not a number") {
  CHECK(std::isnan(evaluate("min(sqrt(-1), 1)").value));
  CHECK(std::isnan(evaluate("max(1, 0/0)").value));
}

TEST_CASE("a wrong expression says what is wrong") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"1,5", "a decimal needs a point"},
      {"2 furlongs", "is no unit"},
      {"2x", "an operator is missing"},
      {"2**3", "a power is written with ^"},
      {"(1 + 2", "')' is missing"},
      {"1 + 2)", "')' is not expected"},
      {"1 +", "a value is missing"},
      {"", "a value is missing"},
      {"x=7", "'=7' is not expected"},
      {"sinn(1)", "did you mean 'sin'"},
      {"sin(1, 2)", "too many values"},
      {"mod(1)", "takes two values"},
      {"1e999", "out of range"},
      {"inf", "unknown inf"},
      {std::string(5000, '(').append("1"), "nested over 100 deep"}};
  for (const auto& wrong : cases) CHECK(refusal([&] { evaluate(wrong.first); }) == Containing{wrong.second});
}

}  // namespace emnet::test::expression_test
