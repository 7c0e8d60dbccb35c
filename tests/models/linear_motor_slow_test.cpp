#include <fmt/core.h>

#include <limits>

#include "base/core/constants.hpp"
#include "studies/periodic/ac.hpp"
#include "studies/sweep/compare.hpp"
#include "support/checks.hpp"
#include "support/fem_table.hpp"
#include "support/magnetic_line.hpp"

namespace emnet::test::linear_motor_test {
namespace {

constexpr double omega = 2 * pi * 50;

/// The phase whose first conductor lies in this slot, with the turns of both sides.
std::vector<MagneticLine::Conductor> phase(int first_slot) {
  std::vector<MagneticLine::Conductor> conductors;
  for (int k = first_slot; k < 108; k += 3) conductors.push_back({(k + 0.5) * 0.022, k % 2 == 0 ? 4.0 : -4.0});
  return conductors;
}

std::vector<Values> published_rows() {
  const Table table(read_text_file(source_path("benchmarks/published/linear-motor.csv")));
  std::vector<Values> rows;
  for (const Table::Row& cells : table.rows()) {
    Values& row = rows.emplace_back();
    for (size_t c = 0; c < table.header().size(); ++c) row[table.header()[c]] = table.number(cells, c);
  }
  REQUIRE(rows.size() == 16);
  return rows;
}

double phase_voltage(const SharedModel& model, const AcDrive& drive) {
  const Results results = solve_ac(model, {}, drive);
  REQUIRE(results.failure.empty());
  const std::vector<ResultName>& names = results.layout->names();
  return results.values.at(std::ranges::find(names, "coils.A.voltage_rms", &ResultName::path) - names.begin());
}

/// Phase A's voltage times sqrt(3), under a row's balanced currents and with its resistance.
double line_voltage(const SharedModel& model, const Values& row) {
  AcDrive drive{50, 32, settings_for(*model, {{"r", row.at("resistance")}}), {}, {}};
  for (const auto& [name, angle] : {std::pair{"ia", 0}, {"ib", -120}, {"ic", 120}}) {
    drive.sinusoids.push_back({model->parameters().index_of(name), row.at("current"), angle * degree});
  }
  return std::sqrt(3) * phase_voltage(model, drive);
}

}  // namespace

TEST_CASE("linear-stator-lumped is within 5% of FEM") {
  const SharedModel model = shipped_model("linear-stator-lumped");
  const Table table(read_text_file(source_path("benchmarks/fem/linear-stator.csv")));
  Points points(model->parameters());
  points.add_rows(table);
  const Comparison comparison = compare(model, {}, points, table);
  CHECK(comparison.failures.empty());
  CHECK(comparison.row_errors.size() == 4);
  CHECK(comparison.worst() < 0.05);
}

TEST_CASE("the closed form with ideal iron gives a square wave's inductances, 119.4 and 39.8 uH on one side") {
  const MagneticLine line{2.376, 0.01, 0.067, 0.2, std::numeric_limits<double>::infinity()};
  CHECK(line.inductance(phase(0), phase(0)) / 2 == Near{119.4e-6, 0, 0.05e-6});
  CHECK(line.inductance(phase(0), phase(2)) / 2 == Near{-39.8e-6, 0, 0.05e-6});
  CHECK(line.inductance(phase(0), phase(1)) / 2 == Near{-39.8e-6, 0, 0.05e-6});
}

TEST_CASE("without slots, saturation and leakage, linear-stator-lumped is the closed form") {
  SourceFile source = read_text_file(source_path("models/linear-stator-lumped.yaml"));
  const std::string curve = "bh: ../materials/silicon-steel.csv";
  source.text.replace(source.text.find(curve), curve.size(), "mu_r: 1000");
  source.text.erase(source.text.find(R"(      - {type: rectangle, from: "tip{k}", to: "tip{k + 1}")"));
  const Solution solution = solve(std::make_shared<Model>(std::move(source), "."),
                                  {{"ia", 1}, {"slot_w", 1e-3}, {"slot_h", 1e-6}, {"wedge_h", 0}});
  const MagneticLine line{2.376, 0.01, 0.067, 0.2, 1000};
  for (const auto& [coil, slot] : {std::pair{"A", 0}, {"B", 2}, {"C", 1}}) {
    CHECK(solution[fmt::format("coils.{}.flux_linkage", coil)] == Near{line.inductance(phase(slot), phase(0)), 0.002});
  }
  for (int k = 1; k < 108; ++k) {
    CHECK(solution[fmt::format("branches.gap{}.b", k)] == Near{line.gap_field(phase(0), k * 0.022), 0.002});
  }
}

TEST_CASE("the paper's table 3 reduces to its table 4") {
  for (const Values& row : published_rows()) {
    const double current = row.at("current");
    CAPTURE(current);
    const double resistance = row.at("power") / (current * current);
    CHECK(resistance == Near{row.at("resistance"), 0, 1e-5});  // its last printed digit
    // Table 3 rounds the voltage to 1 V, so table 4 must lie between the reductions of the two ends of that range.
    const auto reduce = [&](double volts) {
      const double impedance = (row.at("voltage") + volts) / (std::sqrt(3) * current);
      const double reactance = std::sqrt(impedance * impedance - resistance * resistance);
      return Values{
          {"impedance", impedance}, {"reactance", reactance}, {"inductance", std::round(1e6 * reactance / omega)}};
    };
    for (const auto& [name, least] : reduce(-0.5)) {
      CHECK(row.at(name) >= least);
      CHECK(row.at(name) <= reduce(0.5).at(name));
    }
  }
}

TEST_CASE("the paper's inductances give its calculated voltages, in table 5, to 5%") {
  // Three equal legs have a self-inductance of 2/3 of a leg's permeance, and a mutual one of -1/3. Leakage adds the
  // rest.
  const SharedModel model = model_from(R"(parameters: {ia: 0, ib: 0, ic: 0, r: 0, self: 131.8e-6, mutual: 46.1e-6}
coils: {A: {current: ia, resistance: r}, B: {current: ib, resistance: r}, C: {current: ic, resistance: r}}
network:
  - {repeat: {index: k, count: 3}, type: permeance, value: 3*mutual, from: a, to: b, coil: [A, B, C], turns: 1}
  - {repeat: {index: k, count: 3}, type: permeance, value: self - 2*mutual, from: a, to: a, coil: [A, B, C], turns: 1}
)");
  for (const Values& row : published_rows()) {
    const double voltage = line_voltage(model, row);
    CHECK(voltage == Near{row.at("calculated_voltage"), 0.05});
    CHECK(voltage == Near{std::sqrt(3) * row.at("current") * std::hypot(row.at("resistance"), omega * 177.9e-6)});
  }
}

TEST_CASE("the drawn motor's thrust is FEM's at the crest and in the trough of its ripple") {
  const std::vector<Values> rows = fem_rows("linear-motor");
  Session session(shipped_model("linear-motor"));
  for (const Values& fem : {rows.at(0), rows.at(2)}) {
    CHECK(session.solve({{"x", fem.at("x")}})["bodies.mover.force_x"] == Near{fem.at("bodies.mover.force_x"), 0.01});
  }
}

TEST_CASE("the drawn motor's back EMF is that of the magnets' flux linkage in FEM") {
  // One position of three phases gives the amplitude, but for the harmonics, which are a few percent of it.
  const Values fem = fem_rows("linear-motor").back();
  REQUIRE(fem.at("i") == 0);
  const auto linkage = [&](const std::string& coil) { return fem.at("coils." + coil + ".flux_linkage"); };
  const double amplitude =
      std::hypot((2 * linkage("A") - linkage("B") - linkage("C")) / 3, (linkage("B") - linkage("C")) / std::sqrt(3));
  const SharedModel model = shipped_model("linear-motor");
  const AcDrive drive{50, 8, settings_for(*model, {{"i", 0}}), {}, settings_for(*model, {{"x", 132}})};
  CHECK(phase_voltage(model, drive) == Near{omega * amplitude / std::sqrt(2), 0.05});
}

}  // namespace emnet::test::linear_motor_test
