#include "model/bh_file.hpp"
#include "support/checks.hpp"
#include "support/probe.hpp"
#include "support/scratch.hpp"

namespace emnet::test {
namespace {

/// B in the material `m`, defined by `keys`, under the field `h`.
double b_under(double h, const std::string& keys, const std::string& type = "rectangle") {
  const SharedModel model =
      probe("type: " + type + ", length: 1000, width: 10, depth: 10, material: m", "materials: {m: {" + keys + "}}");
  return solve(model, {{"mmf", h}})["branches.it.b"];
}

std::vector<BhPoint> read_curve(const std::string& bytes) {
  Warnings warnings;
  return read_bh_file(read_text_file(Scratch().write("steel.csv", bytes)), warnings);
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("a linear material, solid and stacked") {
  CHECK(b_under(100, "mu_r: 500") == Near{mu0 * 500 * 100});
  CHECK(b_under(100, "mu_r: 500, stacking_factor: 0.9") == Near{mu0 * (0.9 * 500 + 0.1) * 100});
}

TEST_CASE("a table in the model, with its options") {
  const std::string table = "bh: [[0, 0], [100, 1], [1100, 1.5]]";
  CHECK(b_under(600, table + ", interpolation: linear") == Near{1.25});
  CHECK(b_under(600, table) > 1.3);  // the default is cubic, and rounds the knee
  CHECK(b_under(100, table + ", stacking_factor: 0.5") == Near{0.5 + 0.5 * mu0 * 100});
}

TEST_CASE("a table and a stacking factor follow their parameters from point to point") {
  Session session(model_from(R"(
parameters: {top: 1, fill: 1}
materials: {m: {bh: [[100, top]], stacking_factor: fill}}
network:
  - {type: mmf_source, from: b, to: a, value: 50}
  - {name: it, type: rectangle, from: a, to: b, length: 1000, width: 1, depth: 1, material: m})"));
  CHECK(session.solve()["branches.it.b"] == Near{0.5});
  CHECK(session.solve({{"top", 1.5}})["branches.it.b"] == Near{0.75});
  CHECK(session.solve({{"top", 1.5}, {"fill", 0.8}})["branches.it.b"] == Near{0.6 + 0.2 * mu0 * 50});
}

TEST_CASE("a magnet is given by its recoil permeability or by its coercivity") {
  CHECK(b_under(-2e5, "br: 1.2, mu_r: 1.05", "magnet") == Near{1.2 - mu0 * 1.05 * 2e5});
  CHECK(b_under(-4.5e5, "br: 1.2, hc: 9e5", "magnet") == Near{0.6});
  CHECK(b_under(-4.5e5, "br: 1.2, hc: -9e5", "magnet") == Near{0.6});
}

TEST_CASE("heat lowers a magnet's remanence from 20 C on, and leaves its recoil permeability") {
  CHECK(b_under(-1e5, "br: 1.2, mu_r: 1.05, temperature: 120, temperature_coefficient: -0.0012", "magnet") ==
        Near{1.2 * 0.88 - mu0 * 1.05 * 1e5});
  CHECK(b_under(0, "base: NdFeB, temperature: 70", "magnet") == Near{1.2 * 0.95});
  CHECK(b_under(0, "base: NdFe30, temperature: -30, temperature_coefficient: -0.002", "magnet") == Near{1.1 * 1.1});
}

TEST_CASE("a model's own material wins over the library's") {
  CHECK(permeance_of("type: rectangle, length: 1, width: 1, depth: 1000, material: M470-50A",
                     "materials: {M470-50A: {mu_r: 7}}") == Near{7 * mu0});
}

TEST_CASE("a B-H file reads the same in the forms that programs save it in") {
  const std::string plain = "H (A/m),B (T)\n0,0\n100,1\n5000,1.6\n";
  for (const std::string& bytes : std::vector<std::string>{
           plain, "\xEF\xBB\xBF" + plain, utf16(plain, false), utf16(plain, true), "100 1\n  5000   1.6",
           "H;B\r\n0;0\r\n100;1\r\n5000;1.6\r\n", "H\tB\r100\t1\r5000\t1.6\r",
           "# measured\n\n\"H [A/m]\",\"B [T]\",\n\"100\",\"1\",\n,,\n5E+03, 1.6,\n",
           "B (T),H (A/m)\n1,100\n1.6,5000\n", "# H (kA/m) B (T)\n0.1 1\n5 1.6\n", "# batch 7\n100,1\n5000,1.6\n",
           "H (kA/m),B (mT)\n0.1,1000\n5,1600\n", "H (Oe),B (kG)\n1.2566370614359,10\n62.831853071796,16\n"}) {
    CAPTURE(bytes);
    const std::vector<BhPoint> points = read_curve(bytes);
    REQUIRE(points.size() == 3);
    CHECK(points[1].h == Near{100});
    CHECK(points[1].b == Near{1});
    CHECK(points[2].h == Near{5000});
    CHECK(points[2].b == Near{1.6});
  }
}

TEST_CASE("a B-H file that could be misread is refused at its line") {
  const auto refused = [](const std::string& bytes) { return refusal([&] { read_curve(bytes); }); };
  CHECK(refused("H;B\n0;0\n100;1,2\n") == Containing{"steel.csv:3: '1,2' in column 'B' is not a number; a decimal"});
  CHECK(refused("H,B\n0,0\n100,1,2\n") == Containing{"steel.csv:3: this row has 3 cells"});
  CHECK(refused("H,B\n0,0\n100\n") == Containing{"steel.csv:3: column 'B' is empty"});
  CHECK(refused("H (A/m),J (T)\n100,1\n") == Containing{"steel.csv:1: cannot tell what the column 'J (T)' holds"});
  CHECK(refused("H,H\n100,1\n") == Containing{"steel.csv:1: one column must be H"});
  CHECK(refused("100,1,7000\n") == Containing{"steel.csv:1: a B-H table has two columns"});
  CHECK(refused("0,0\n1,100\n") == Containing{"steel.csv:2: B = 100 T"});
  CHECK(refused("H,B\n100,1\n\n200,0.5\n") == Containing{"steel.csv:4: B falls"});
  CHECK(refused("H,B\n") == Containing{"steel.csv: the table has no rows"});
  CHECK(refused(std::string("PK\3\4\0\0", 6)) == Containing{"not a text file"});
}

}  // namespace emnet::test
