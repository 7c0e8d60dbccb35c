#include "formats/tables/column_map.hpp"

#include "base/core/constants.hpp"
#include "networks/factory/make_solver.hpp"
#include "support/checks.hpp"
#include "support/solving.hpp"

namespace emnet::test::column_map_test {
namespace {

struct Mapped {
  Values row;
  Warnings warnings;
};

/// Maps a table of one row for a model in millimetres.
Mapped mapped(const std::string& text, const std::vector<std::string>& maps = {}) {
  const SharedModel model = model_from(R"(
parameters: {i: 1, gap: 1, angle: 0}
coils: {A: {current: i}}
bodies: {b: {translate: [0, gap], rotate: angle}}
outputs: {loss: i^2}
network:
  - {name: "p[0]", type: permeance, from: n, to: n, value: 1, coil: A, turns: 1})");
  Mapped result;
  const auto layout = make_solver(model, {})->layout_at({});
  const Table table = map_columns(Table({"t.csv", text}), maps, *model, layout.get(), result.warnings);
  for (size_t k = 0; k < table.header().size(); ++k) {
    if (!table.rows()[0].cells[k].empty()) result.row[table.header()[k]] = table.number(table.rows()[0], k);
  }
  return result;
}

std::string refused(const std::string& text, const std::vector<std::string>& maps = {}) {
  return refusal([&] { mapped(text, maps); });
}

}  // namespace

TEST_CASE("a result's column is converted from the unit in its header") {
  const Mapped table = mapped(
      "bodies.b.torque [mN m],coils.A.flux_linkage (mWb),bodies.b.force_x[kN],branches.p[0].flux,coenergy (mJ)\n"
      "2,3,4,5,\n");
  CHECK(table.row == Values{{"bodies.b.torque", 0.002},
                            {"coils.A.flux_linkage", 0.003},
                            {"bodies.b.force_x", 4000},
                            {"branches.p[0].flux", 5}});
  CHECK(table.warnings.empty());
  for (const std::string unit : {"mNm", "N.mm", "mN·m"}) {
    CHECK(mapped("bodies.b.torque (" + unit + "),i\n7,1\n").row.at("bodies.b.torque") == Near{0.007});
  }
  CHECK(mapped("bodies.b.force_x (lbf),i\n1,1\n").row.at("bodies.b.force_x") == Near{4.448222, 1e-6});
}

TEST_CASE("a map names, flips, scales and drops columns") {
  const Mapped table = mapped("Note (any);I;F [kN] at x=0;Psi(A) [mWb];T (left)\ntext;3;2;8;6\n",
                              {"Note=", "I=-i", "F [kN] at x=0=-2*bodies.b.force_y", "Psi(A)=coils.A.flux_linkage/4",
                               "T (left) = bodies.b.torque [N cm]"});
  CHECK(table.row ==
        Values{{"i", -3}, {"bodies.b.force_y", -1000}, {"coils.A.flux_linkage", 0.032}, {"bodies.b.torque", 0.06}});
}

TEST_CASE("a unit counts after a blank or an underscore, and in a row over the header") {
  CHECK(mapped("i_mA,gap um\n500,800\n").row == Values{{"i", 0.5}, {"gap", 0.8}});
  CHECK(mapped("A,cm\ni,gap\n2,3\n").row == Values{{"i", 2}, {"gap", 30}});
  CHECK(mapped("Torque_mNm,Flux_A,r_in\n5,2,3\n",
               {"Torque_mNm=bodies.b.torque", "Flux_A=coils.A.flux_linkage", "r_in=gap"})
            .row == Values{{"bodies.b.torque", 0.005}, {"coils.A.flux_linkage", 2}, {"gap", 3}});
  CHECK(mapped("# gap in inches\ni,gap\n1,2\n").warnings.at(0) == Containing{"t.csv:1: this line speaks of inches"});
}

TEST_CASE("a column of remarks is ignored, with a warning") {
  const Mapped table = mapped("I,Remarks\n3,warm\n");
  CHECK(table.row == Values{{"i", 3}});
  CHECK(table.warnings.at(0) == Containing{"'Remarks' holds no numbers"});
}

TEST_CASE("a parameter or an output is never converted without a warning") {
  const Mapped same = mapped("gap (mm),angle (deg),i [A],outputs.loss (W)\n2,3,4,5\n");
  CHECK(same.row == Values{{"gap", 2}, {"angle", 3}, {"i", 4}, {"outputs.loss", 5}});
  CHECK(same.warnings.empty());

  const Mapped other = mapped("gap (m),angle (rad),i [mA],outputs.loss (kW)\n0.002,1,4,5\n");
  CHECK(other.row.at("gap") == 2);
  CHECK(other.row.at("angle") == Near{180 / pi});
  CHECK(other.row.at("i") == 0.004);
  CHECK(other.row.at("outputs.loss") == 5000);
  REQUIRE(other.warnings.size() == 4);
  CHECK(other.warnings[0] == Containing{"1 m in column 'gap (m)' is taken to be 1000"});

  const Mapped bare = mapped("gap (um),i\n2,1\n", {"gap (um)=gap [1]"});
  CHECK(bare.row.at("gap") == 2);
  CHECK(bare.warnings.empty());
}

TEST_CASE("a column that could be misread is refused") {
  CHECK(refused("i,gap (furlong)\n1,1\n") == Containing{"t.csv:1: unknown unit 'furlong'"});
  CHECK(refused("i,bodies.b.torque (nm)\n1,1\n") == Containing{"is in N m, to which nm does not convert"});
  CHECK(refused("i,F [mWb]\n1,1\n", {"F=bodies.b.force_x"}) == Containing{"is in N, to which mWb"});
  CHECK(refused("i,F [N]\n1,1\n", {"F=bodies.c.force_x"}) == Containing{"unknown result 'bodies.c.force_x'"});
  CHECK(refused("i,Time [s]\n1,1\n") == Containing{"--map 'Time [s]=' ignores it"});
  CHECK(refused("i,[s]\n1,1\n") == Containing{"unknown parameter '[s]'"});
  CHECK(refused("coenergy,W\n1,1\n", {"W=coenergy"}) == Containing{"'coenergy' is given twice"});
  CHECK(refused("i,coenergy (mJ)\n1,n/a\n") == Containing{"t.csv:2: 'n/a' in column 'coenergy (mJ)'"});
  CHECK(refused("1,2\n") == Containing{"must name the columns"});
}

TEST_CASE("a wrong map is refused") {
  const std::string table = "Current,F (N),F (kN)\n1,2,3\n";
  CHECK(refused(table, {"Current"}) == Containing{"write it as HEADER=NAME"});
  CHECK(refused(table, {"Curent=i"}) == Containing{"did you mean 'Current'"});
  CHECK(refused(table, {"F="}) == Containing{"2 columns are named 'F'"});
  CHECK(refused(table, {"Current=i", "Current="}) == Containing{"mapped twice"});
  CHECK(refused(table, {"Current=-"}) == Containing{"name a parameter or a result"});
  for (const std::string map : {"Current=0*i", "Current=i/0", "Current=i*2"}) {
    CHECK(refused(table, {map}) == Containing{"must be a number other than 0"});
  }
  CHECK(refused(table, {"Current=", "F (N)=", "F (kN)="}) == Containing{"ignores every column"});
}

}  // namespace emnet::test::column_map_test
