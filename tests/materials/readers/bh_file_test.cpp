#include "materials/readers/bh_file.hpp"

#include <fmt/core.h>

#include "base/io/files.hpp"
#include "support/checks.hpp"

namespace emnet::test::bh_file_test {
namespace {

BhFile read(const std::string& bytes, const TableOptions& options = {}) {
  return read_bh_file(decode_text("steel", bytes), options);
}

std::string refused(const std::string& bytes, const TableOptions& options = {}) {
  return refusal([&] { read(bytes, options); });
}

/// The curve is 1 T at 100 A/m and 1.6 T at 5000 A/m.
void check_curve(const std::string& bytes, const TableOptions& options = {}, size_t warnings = 0) {
  CAPTURE(bytes);
  const BhFile file = read(bytes, options);
  REQUIRE(file.points.size() == 3);
  CHECK(file.points[1].h == Near{100});
  CHECK(file.points[1].b == Near{1});
  CHECK(file.points[2].h == Near{5000});
  CHECK(file.points[2].b == Near{1.6});
  CHECK(file.warnings.size() == warnings);
}

std::string femm_block(const std::string& name, const std::string& keys,
                       const std::string& rows = "3\n0\t0\n1\t100\n1.6\t5000") {
  return fmt::format("<BeginBlock>\n<BlockName> = \"{}\"\n<Mu_x> = 700\n{}\n<BHPoints> = {}\n<EndBlock>\n\n", name,
                     keys, rows);
}

}  // namespace

TEST_CASE("a curve's columns are known by any of their usual headings") {
  for (const std::string header :
       {"H,B", "h,b", "H (A/m),B (T)", "H [A/M],B [TESLA]", "H/(A/m),B/T", "H/A/m,B / T", "H in A/m,B in T",
        "H_A_per_m,B_T", "A/m,T", "H,B\nA/m,T", "H (A·m⁻¹),B (Wb/m²)", "Hpeak (At/m),Bmax",
        "Magnetic field strength,Flux density", "Feldst\xE4rke,Flu\337dichte", "磁场强度H（A/m）,磁感应强度B（T）",
        "\xB4\xC5\xB3\xA1\xC7\xBF\xB6\xC8,\xB4\xC5\xB8\xD0\xD3\xA6\xC7\xBF\xB6\xC8", "磁界 (A/m),磁束密度 (T)",
        "H (A/m) - 50 Hz,B (T) - 50 Hz"}) {
    check_curve(header + "\n0,0\n100,1\n5000,1.6\n");
  }
  check_curve("\"H (A_per_meter)\" \t\"B (tesla)\"\r\n0 \t0\r\n100 \t1\r\n5000 \t1.6000000000000001");
  check_curve("T,W/kg at 50 Hz,VA/kg at 50 Hz,A/m at 50 Hz\n1,0.9,2,100\n1.6,3.1,9,5000\n");
  check_curve("B (T)\tH (A/m)\tLoss 400 Hz (W/kg)\n1\t100\t15\n1.6\t5000\t\n");
  check_curve("H_A_cm,B_T\n1,1\n50,1.6\n");
  check_curve("No.,Loss (W/kg),B (T),mu_r,H (A/m),remark\n1,0.9,1,7958,100,\n2,3.1,1.6,255,5000,past the knee\n");
}

TEST_CASE("a curve may run along rows, in one block or several") {
  for (const std::string bytes :
       {"H (A/m),0,100,5000\nB (T),0,1,1.6\n", ",0,1,2\nH,0,100,5000\nB,0,1,1.6\n",
        "H (A/m): 100, 5000, 5000, 5000\nB (T): 1, 1.6, 1.6, 1.6\n", "H=100;5000;5000;5000\nB=1;1,6;1,6;1,6\n",
        "Steel 7, 0.5 mm\n\nB;mT;0;1000;1600\nH;kA/m;0;0,1;5\n", "Field strength H (A/m) 0 100 5000\nB (T) 0 1 1.6\n",
        "H\t0\t100\t5000\nmu_r\t\t7957.7471545948\t254.64790894703\n",
        "No.,1,2,3\nH,0,100,100\nB,0,1,1\n\nNo.,4\nH,5000\nB,1.6\n",
        "| H (A/m) | 0 | 100 | 5000 |\n|---|---|---|---|\n| B (T) | 0 | 1 | 1.6 |\n"}) {
    check_curve(bytes);
  }
  check_curve("H,0,100,5000\nB,0,1,1.6\n\nMeasured at the mill\n", {}, 1);
  CHECK(refused("H,0,100,5000\nB,0,1\n") == Containing{"steel:2: column 'B' is empty"});
  CHECK(refused("H,A/m,0,100,5000\nB,min,0,1,1.6\n,typ,0,1.1,1.7\n") == Containing{"are of one kind"});
  CHECK(refused("H 0 50 100 200\n500 1000 5000\nB 0 0.5 1 1.1\n1.2 1.3 1.6\n") == Containing{"steel:"});
  CHECK(refused("0,50,100,5000\n0,0.5,1,1.6\n") == Containing{"If it runs along rows"});
  CHECK(refused("H,0,100,5000\nB,0,#N/A,1.6\n") == Containing{"'#N/A' in column 'B' is not a number"});
  CHECK(refused("H,0,100,5000\nB,0,1,1.6\nB,0,0.9,1.5\n") == Containing{"are of one kind"});
  CHECK(refused("H,0,100,5000\nB,0,1,1.6\nH,0,100,5000\nB,0,0.9,1.5\n") == Containing{"steel:3"});
}

TEST_CASE("a curve is converted from its units") {
  for (const std::string bytes :
       {"H (kA/m),B (mT)\n0.1,1000\n5,1600\n", "H (A/cm);B (G)\n1;10000\n50;16000\n",
        "H (Oe),B (kG)\n1.2566370614359,10\n62.831853071796,16\n", "B;H\nGs;kA/m\n10.000;0,1\n16.000;5\n",
        "# H (kA/m) B (T)\n0.1 1\n5 1.6\n", "# B, H\n# mT, A/m\n1000 100\n1600 5000\n",
        "µ0H (mT),B (T)\n0.12566370614359,1\n6.2831853071796,1.6\n"}) {
    check_curve(bytes);
  }
}

TEST_CASE("the polarization, the magnetization or the permeability may stand for B") {
  check_curve("H (A/m),J (T)\n100,0.99987433629386\n5000,1.5937168146928\n");
  check_curve("H (A/m),Polarisation (mT)\n100,999.87433629386\n5000,1593.7168146928\n");
  for (const std::string heading : {"Ĵ (T)", "Js (T)", "J50 (T)", "Pol. (T)", "Magnetisierung (T)",
                                    "Intrinsic induction (T)", "Bi (T)", "µ0M (T)"}) {
    check_curve("H," + heading + "\n100,0.99987433629386\n5000,1.5937168146928\n");
  }
  check_curve("H-Oe,4πM (G)\n1.2566370614359,9998.7433629386\n62.831853071796,15937.168146928\n");
  check_curve("H,I (T)\n100,1\n5000,1.6\n", {}, 1);
  check_curve("H (A/m),M (kA/m)\n100,795.67471545948\n5000,1268.2395447352\n");
  check_curve("H (A/m),mu_r\n0,\n100,7957.7471545948\n5000,254.64790894703\n");
  check_curve("µr;B (T)\n7957,7471545948;1\n254,64790894703;1,6\n");
  check_curve("H,permeability (H/m)\n100,0.01\n5000,0.00032\n");
}

TEST_CASE("without a header, the numbers tell the columns' order") {
  for (const std::string bytes : {"0   0\n100   1\n5000   1.6", "1,100\n1.6,5000\n", "# batch 7\n100,1\n5000,1.6\n",
                                  "M400-50A\n1 100\n1,6 5000\n", "1 0 0\n2 100 1\n3 5000 1.6\n",
                                  "5000,1.6\n100,1\n0,0\n", "100,1\n100,1\n5000,1.6\n"}) {
    check_curve(bytes);
  }
  check_curve("x,y\n100,1\n5000,1.6\n", {}, 1);
  check_curve("Converted from Oe\n100,1\n5000,1.6\n", {}, 1);
}

TEST_CASE("an ambiguous or implausible table names the key that settles it") {
  const std::string hint = "'columns: [";
  for (const auto& [bytes, cause] : std::vector<std::pair<std::string, std::string>>{
           {"100,1000\n5000,1500\n", "steel:1: B = 1000 T at H = 100 A/m is beyond any material"},
           {"H (A/m),B (T)\n100,1000\n5000,1500\n", "steel:2: B = 1000 T"},
           {"0.1,1000\n5,1600\n", "steel:1: B = 1000 T"},
           {"0.1,1\n5,1.6\n", "steel:1: B = 1 T at H = 0.1 A/m is a relative permeability of 8e+06"},
           {"100,1,7000\n", "steel:1: a B-H table without a header has two columns"},
           {"H,B 50 Hz,B 400 Hz\n100,1,0.8\n", "steel:1: the columns 'B 50 Hz' and 'B 400 Hz' are of one kind"},
           {"H (mA/m),B\n100,1\n", "steel:1: cannot use the column 'H (mA/m)': its unit is not known"},
           {"H (10^3 A/m),B\n100,1\n", "steel:1: cannot use the column"},
           {"H rms (A/m),B\n100,1\n", "it holds RMS values"},
           {"H x100,B\n1,1\n", "a power of ten"},
           {"H (A/m),B (T),\n,along,across\n100,1,0.9\n",
            "the columns 'B (T) along' and 'B (T) across' are of one kind"},
           {"H (T),B (A/m)\n100,1\n", "it cannot be in T"},
           {"H,H\n100,1\n", "steel:1: no column is known to hold B"},
           {"B (T),Loss (W/kg)\n1,1.2\n", "steel:1: no column is known to hold H"}}) {
    CHECK(refused(bytes) == Containing{cause});
    CHECK(refused(bytes) == Containing{hint});
  }
  check_curve("0.1,1000\n5,1600\n", {.columns = {"H (kA/m)", "B (mT)"}});
  check_curve("H,B 400 Hz,B 50 Hz\n100,0.8,1\n5000,1.5,1.6\n", {.columns = {"H", "skip", "B"}});
  CHECK(read("H (A/m),B (T)\n0.1,1\n5,1.6\n").warnings.at(0) == Containing{"relative permeability of 8e+06"});
  CHECK(read("1,0.85\n10,1.47\n300,1.96\n").warnings.at(0) == Containing{"which few steels have"});
  CHECK(read("n,H,B\n7,100,1\n", {.columns = {"skip", "H", "B"}}).columns == Containing{"H in A/m in column 2"});
  CHECK(refused("H (A/m);J (mT)\n50;400\n100;850\n150;1.050\n") == Containing{"'decimal: comma'"});
  CHECK(refused("H,B\n100,1\n\n200,0.5\n") == Containing{"steel:4: B falls"});
}

TEST_CASE("FEMM's library gives a block by its name, with B first") {
  const std::string air = femm_block("Air", "", "0");
  const std::string steel = femm_block("M-19 Steel", "<LamFill> = 0.98");
  check_curve("<BeginFolder>\n<FolderName> = \"Soft\"\n" + air + steel + "<EndFolder>\n");
  CHECK(read(air + steel).stacking_factor == 0.98);

  const std::string other = "2\n0\t0\n1.2\t400";
  const std::string library = air + steel + femm_block("Iron", "", other) + steel + femm_block("Iron", "") +
                              femm_block("Alnico", "<H_c> = 5e4");
  check_curve(library, {"m-19 steel"});
  check_curve(library, {"5"});
  CHECK(refused(library) == Containing{"choose with 'curve: NAME', by name or number, among 2 'M-19 Steel', 3 'Iron'"});
  CHECK(refused(library, {"Iron"}) ==
        Containing{
            "several tables of that name; choose with 'curve: NAME', by name or number, among 3 'Iron', 5 'Iron'"});
  CHECK(refused(library, {"M19 Steel"}) == Containing{"did you mean 'M-19 Steel'"});
  CHECK(refused(library, {"Air"}) == Containing{"write 'mu_r: 700'"});
  CHECK(refused(library, {"Alnico"}) == Containing{"it is a magnet"});
  CHECK(refused(femm_block("a", "", "3\n0\t0\n1\t100")) == Containing{"steel:8: row 3 of 3 should stand here"});
  CHECK(refused(femm_block("a", "", "1\n1\t100\n2\t9000")) == Containing{"steel:7: there are more rows"});
}

TEST_CASE("a magnet's curve is read from either end, in any unit, and as B or J") {
  for (const std::string bytes :
       {"H (A/m),B (T)\n-8e5,0\n-7e5,0.3\n0,1.25\n", "0 1.25\n-7e5 0.3\n-8e5 0\n", "1.25,0\n0.3,-7e5\n0,-8e5\n",
        "B (kG);H (kA/m)\n12,5;0\n3;\u2212700\n0;\u2212800\n", "H (kA/m),-800,-700,0\nB (mT),0,300,1250\n",
        "H (kA/m),J (T)\n-800,1.00530964915\n-700,1.17964594301\n0,1.25\n"}) {
    CAPTURE(bytes);
    const BhFile file = read(bytes);
    REQUIRE(file.points.size() == 3);
    CHECK(file.points[0].h == Near{-8e5});
    CHECK(file.points[1].b == Near{0.3});
    CHECK(file.points[2] == BhPoint{0, 1.25});
    CHECK(file.warnings.empty());
  }
  CHECK(refused("H,B\n-1e6,0\n-9.5e5,1.1\n0,1.2\n") == Containing{"steel:3: 1.1 T at H = -950000 A/m lies above"});
  CHECK(refused("H,B\n0,1.2\n4e5,0.7\n9e5,0\n") == Containing{"steel:2: B = 1.2 T at H = 0 is a remanence"});
}

TEST_CASE("FEMM's magnets are moved back by their coercivity, and its straight lines are spelled out") {
  const std::string magnet = femm_block("Alnico", "<H_c> = 5e4", "3\n0\t0\n1\t1e4\n1.25\t5e4");
  CHECK(read(magnet).points == std::vector<BhPoint>{{-5e4, 0}, {-4e4, 1}, {0, 1.25}});
  check_curve(magnet + femm_block("Steel", ""));
  check_curve(femm_block("Soft", "<H_c> = 0.35"), {}, 1);
  CHECK(read(magnet + femm_block("Steel", ""), {"alnico"}).points.front().h == -5e4);
  CHECK(refused(femm_block("N", "<Mu_x> = 1.05\n<H_c> = 9e5", "0")) == Containing{"write 'br: 1.1875, mu_r: 1.05'"});
  CHECK(refused(femm_block("a", "<Mu_y> = 20", "0")) == Containing{"write 'mu_r: [700, 20]'"});
  // Sheets and air lie side by side along x, and in series along y.
  CHECK(refused(femm_block("a", "<Mu_x> = 3\n<LamType> = 1\n<LamFill> = 0.5", "0")) == Containing{"'mu_r: [2, 1.5]'"});
}

TEST_CASE("Motor-CAD's file gives a curve by its part or its material") {
  const std::string rows = "\n3\n1  0  0\n2  100  1\n3  5000  1.6\n";
  const std::string same = "Material BH characteristics 1/2/2026\nCode:1 (Stator) Material: M350" + rows +
                           "Code:17 (Rotor) Material: M350" + rows;
  check_curve(same);
  const std::string mixed = same + "Code:20 (Shaft) Material: Mild\n2\n1 0 0\n2 900 1\n";
  check_curve(mixed, {"Rotor"});
  check_curve(mixed, {"M350"});
  CHECK(read(mixed, {"Mild"}).points.back() == BhPoint{900, 1});
  CHECK(refused(mixed) == Containing{"among 1 'Stator', 2 'Rotor', 3 'Shaft'"});
}

TEST_CASE("Motor-CAD's database gives a steel by its name, and a magnet at each temperature") {
  const std::string steel =
      "[M350] \nType=Fixed_Solid\nSolid Type=Steel\nNotes=a=b\nBValue[10]=1,6\nBValue[9]=1\nHValue[9]=100\n"
      "HValue[10]=5000\nFrequency[0]=50\nLossDensity[0]=1\nFluxDensity[0]=1\n";
  const std::string others =
      "[Copper]\nType=Fixed_Solid\nSolid Type=General\n"
      "[N30]\nType=Fixed_Solid\nSolid Type=Magnet\nMagnetBrValue=1.125\nMagneturValue=1.05\n"
      "[N42]\nType=Fixed_Solid\nSolid Type=Magnet\n"
      "Temperature[0]=20\nBValue_Magnet[0]=1.3\nHValue_Magnet[0]=0\n"
      "Temperature[1]=20\nBValue_Magnet[1]=0\nHValue_Magnet[1]=-990000\n"
      "Temperature[2]=100\nBValue_Magnet[2]=1.2\nHValue_Magnet[2]=0\n"
      "Temperature[3]=100\nBValue_Magnet[3]=0\nHValue_Magnet[3]=-600000\n";
  const std::string library = "[Header]\nCreation Date=1 Jan 2026\n" + steel + others;
  check_curve(library);
  check_curve(library, {"m350"});
  CHECK(read(library, {"N42 at 100 C"}).points == std::vector<BhPoint>{{-6e5, 0}, {0, 1.2}});
  CHECK(refused(library, {"N42"}) == Containing{"among 4 'N42 at 20 C', 5 'N42 at 100 C'"});
  CHECK(refused(library, {"N30"}) == Containing{"write 'br: 1.125, mu_r: 1.05'"});
  CHECK(refused(library, {"Copper"}) == Containing{"it has no BValue and HValue"});
  CHECK(refused(steel + "BValue[11]=1.7\n") == Containing{"steel:12: this value has no H of the same index"});
  CHECK(refused(steel + "HValue[9]=90\n") == Containing{"steel:12: this index appears twice"});
  CHECK(refused(steel + "BValue[11]=x\nHValue[11]=9000\n") == Containing{"steel:12: 'x' is not a number"});
}

TEST_CASE("the knee is where the permeability has fallen to a fifth") {
  // Past 1 T, H = 100 + 1000 (B - 1), and B / H = 0.01 / 5 at B = 1.8.
  CHECK(BhCurve({{0, 0}, {100, 1}, {1100, 2}}, Interpolation::linear).knee() == Near{1.8});
}

}  // namespace emnet::test::bh_file_test
