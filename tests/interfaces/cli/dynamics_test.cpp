#include <cmath>
#include <nlohmann/json.hpp>

#include "base/core/text.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"
#include "support/scratch.hpp"

namespace emnet::test::dynamics_test {
namespace {

/// 10 mH and 2 ohm.
std::string coil_under(const std::string& voltage) {
  return R"(emnet: 1
parameters: {u: 12}
coils: {main: {current: 0, resistance: 2}}
network:
  - {type: permeance, value: 1e-6, from: a, to: a, coil: main, turns: 100}
outputs: {loss: 2*coils.main.current^2}
simulation:
  duration: 0.01
  sources: [{coil: main, voltage: )" +
         voltage + "}]\n";
}

double cell(const std::string& row, size_t column) { return parse_number(split(row, ',').at(column)).value(); }

}  // namespace

TEST_CASE("simulate writes the chosen columns at even times, and at the end") {
  const Scratch scratch;
  const Outcome outcome =
      scratch.emnet({"simulate", scratch.write("rl.yaml", coil_under("u")), "--set", "u=6", "--only",
                     "coils.main.current", "--only", "outputs", "--duration", "0.01", "--interval", "0.003"});
  CHECK(outcome.status == 0);
  CHECK(outcome.err == "");
  const std::vector<std::string> rows = split(trimmed(outcome.out), '\n');
  REQUIRE(rows.size() == 6);
  CHECK(rows[0] == "time,coils.main.current,outputs.loss");
  CHECK(rows[4].starts_with("0.009,"));
  CHECK(cell(rows[5], 1) == Near{3 * (1 - std::exp(-2)), 1e-5});
  CHECK(cell(rows[5], 2) == Near{2 * std::pow(cell(rows[5], 1), 2)});
}

TEST_CASE("a source's table may be a file beside the model") {
  const Scratch scratch;
  scratch.write("ramp.csv", "time,volts\n0,0\n0.02,8\n");
  const Outcome outcome = scratch.emnet(
      {"simulate", scratch.write("rl.yaml", coil_under("{table: ramp.csv}")), "--only", "coils.*.voltage"});
  CHECK(cell(split(trimmed(outcome.out), '\n').back(), 1) == Near{4});
  scratch.write("ramp.csv", "0,0\n0.02,eight\n");
  CHECK(scratch.emnet({"check", "rl.yaml"}).err == Containing{"ramp.csv:2"});
}

TEST_CASE("a failure in mid-run keeps the rows so far, and bad input leaves the old file") {
  const Scratch scratch;
  scratch.write("rl.yaml", coil_under("sqrt(u/2400 - time)"));
  const Outcome failed = scratch.emnet({"simulate", "rl.yaml", "--interval", "0.002", "-o", "rows.csv"});
  CHECK(failed.status == 1);
  CHECK(failed.err == Containing{"error: at 0.005 s: rl.yaml:9: 'voltage' is not a finite number"});
  const std::string rows = scratch.read("rows.csv");
  CHECK(split(trimmed(rows), '\n').back().starts_with("0.004,"));

  const std::vector<std::array<std::string, 3>> wrong{{"--set", "u=-1", "not a finite number"},
                                                      {"--only", "enrgy", "did you mean 'energy'"},
                                                      {"--duration", "soon", "a positive number of seconds"},
                                                      {"--interval", "1e-12", "over a billion rows"}};
  for (const auto& [option, value, cause] : wrong) {
    const Outcome refused = scratch.emnet({"simulate", "rl.yaml", option, value, "-o", "rows.csv"});
    CHECK(refused.status == 2);
    CHECK(refused.err == Containing{cause});
    CHECK(scratch.read("rows.csv") == rows);
  }
  CHECK(scratch.emnet({"simulate", source_path("models/c-core.yaml")}).err == Containing{"has no 'simulation'"});
}

TEST_CASE("linearize gives JSON whose matrices fit its names") {
  const Scratch scratch;
  const std::string model = source_path("models/u-magnet-lumped.yaml");
  const nlohmann::json linear = nlohmann::json::parse(scratch.emnet({"linearize", model, "--set", "gap=8"}).out);
  CHECK(linear["states"] == nlohmann::json{"coils.main.flux_linkage", "motion.gap.position", "motion.gap.speed"});
  CHECK(linear["inputs"] == nlohmann::json{"sources.main.voltage", "motion.gap.load"});
  CHECK(linear["outputs"] == nlohmann::json{"coils.main.current", "motion.gap.position", "motion.gap.speed"});
  CHECK(linear["equilibrium"]["motion.gap.position"].get<double>() == Near{0.008});
  CHECK(linear["A"][1] == nlohmann::json{0, 0, 1});
  CHECK(linear["B"][0] == nlohmann::json{1, 0});
  CHECK(linear["C"][2] == nlohmann::json{0, 0, 1});
  CHECK(linear["D"][0] == nlohmann::json{0, 0});
  CHECK(linear["stiffness"]["current"]["gap"]["main"].get<double>() < 0);
  CHECK(linear["stiffness"]["displacement"]["gap"]["gap"].get<double>() > 0);
  CHECK(linear["poles"][0]["real"].get<double>() > 0);
  CHECK(linear["poles"][0]["imag"] == 0);

  const Outcome none = scratch.emnet({"linearize", model, "--set", "i=0", "--find", "positions"});
  CHECK(none.status == 1);
  CHECK(none.out == "");
  CHECK(none.err == Containing{"no positions balance the forces"});
}

}  // namespace emnet::test::dynamics_test
