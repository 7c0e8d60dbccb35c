#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::model_warnings_test {
namespace {

Warnings warnings_of(const std::string& top, const std::string& material = "air") {
  return model_from(top + "\nnetwork: [{type: rectangle, from: a, to: a, length: 1, width: 1, depth: 1, material: " +
                    material + "}]")
      ->warnings();
}

}  // namespace

TEST_CASE("an angle that looks like radians is warned of") {
  const auto with = [](const std::string& formula) {
    return warnings_of("parameters:\n  t: 1\n  spin: 2\n  i: " + formula);
  };
  for (const std::string formula : {"5*sin(2*pi*50*t)", "cos (t - (2*pi)/3)", "1 + tan(pi/4)", "180*sin(max(pi, t))"}) {
    CAPTURE(formula);
    REQUIRE(with(formula).size() == 1);
    CHECK(with(formula)[0] == Containing{"model.yaml:6: sin, cos and tan take degrees"});
  }
  for (const std::string formula : {"sin(360*50*t)*pi", "pi*sin(spin)", "sin(t*180/pi)", "sin(2*pi*t*(1 rad))",
                                    "asin(1/4*pi)", "sin(pi rad)", "sin(t/ pi)", "cos(pi*t*2 mrad)"}) {
    CAPTURE(formula);
    CHECK(with(formula).empty());
  }
}

TEST_CASE("a built-in steel that is unlike its grade is warned of, unless the model has its own") {
  for (const Warnings& warnings :
       {warnings_of("", "m330_50a"), warnings_of("materials: {it: {base: M330-50A}}", "it")}) {
    REQUIRE(warnings.size() == 1);
    CHECK(warnings[0] == Containing{"M330-50A was measured on a machined and assembled core"});
  }
  CHECK(warnings_of("materials: {M330-50A: {mu_r: 1000}}", "M330-50A").empty());
  CHECK(warnings_of("", "M350-50A").empty());
}

}  // namespace emnet::test::model_warnings_test
