#include "materials/library/library.hpp"

#include "base/io/files.hpp"
#include "base/io/table.hpp"
#include "materials/readers/bh_repair.hpp"
#include "support/checks.hpp"
#include "support/project.hpp"

namespace emnet::test::library_test {
namespace {

const LibraryMaterial& built_in(const std::string& name) {
  const LibraryMaterial* material = find_in_library(name);
  if (material == nullptr) throw std::out_of_range("the library has no " + name);
  return *material;
}

BhCurve curve_of(const std::string& name) { return {built_in(name).table(), Interpolation::cubic}; }

}  // namespace

TEST_CASE("the fitted steels follow the Modelica Standard Library's fits") {
  struct Fit {
    std::string name;
    double mu_i, b_mu_max, c_a, c_b, n;
  };
  // DC01 and DC03 have the library's stated floor of 100 for their published 5 and 0.
  const std::vector<Fit> fits{{"Vacoflux50", 3850, 1.75, 11790, 2.63, 15.02},
                              {"M330_50A", 500, 0.7, 24000, 9.38, 9.6},
                              {"M350_50A", 1210, 1.16, 24630, 2.44, 14},
                              {"M530_50A", 2120, 1.25, 12400, 1.6, 13.5},
                              {"M700_100A", 1120, 1.2, 20750, 3.55, 13.15},
                              {"M940_100A", 680, 1.26, 17760, 3.13, 13.9},
                              {"MuMetall", 27300, 0.46, 1037500, 3.67, 10},
                              {"Permenorm3601K3", 3000, 0.67, 50000, 2.39, 9.3},
                              {"RFe80", 123, 1.27, 44410, 6.4, 10},
                              {"VacoferS2", 2666, 1.15, 187000, 4.24, 19},
                              {"AISI_1008", 200, 1.17, 8100, 2.59, 10},
                              {"AISI_12L14", 10, 0.94, 5900, 4.19, 6.4},
                              {"DC01", 100, 1.1, 6450, 3.65, 7.7},
                              {"DC03", 100, 1.05, 27790, 16, 10.4},
                              {"Steel_9SMn28K", 500, 1.036, 43414, 35.8, 14},
                              {"Steel_9SMnPb28", 400, 1.488, 1200, 3, 12.5},
                              {"X6Cr17", 274, 1.1, 970, 1.2, 8.3}};
  for (const Fit& fit : fits) {
    CAPTURE(fit.name);
    const BhCurve curve = curve_of(fit.name);
    for (const double x : {0.0123, 0.111, 0.543, 1.007, 1.313, 1.511}) {
      const double mu_r = 1 + (fit.mu_i - 1 + fit.c_a * x) / (1 + fit.c_b * x + std::pow(x, fit.n));
      CHECK(curve.at(x * fit.b_mu_max).h == Near{x * fit.b_mu_max / (mu0 * mu_r), 1e-4});
    }
  }
}

TEST_CASE("the tabulated steels pass through the rows of their files") {
  for (const auto& [name, file] :
       {std::pair{"M470-50A", "silicon-steel"}, std::pair{"Steel-1008", "low-carbon-steel"}}) {
    const BhCurve curve = curve_of(name);
    const Table table(read_text_file(source_path("materials/") + file + ".csv"));
    for (const Table::Row& row : table.rows()) CHECK(curve.at(table.number(row, 1)).h == Near{table.number(row, 0)});
  }
  CHECK(curve_of("M470-50A").b_at(2e6) - mu0 * 2e6 == Near{2.0, 0.005});  // its stated polarization
}

TEST_CASE("every built-in material has a source, and every steel a table that needs no repair and no guess") {
  for (const LibraryMaterial& material : material_library()) {
    CAPTURE(material.name);
    CHECK(!material.source.empty());
    CHECK(find_in_library(material.name) == &material);
    if (!material.table) continue;
    CHECK(repair_bh_table(material.table()).changes.empty());
    CHECK(!curve_of(material.name).is_guessed_at(10));
  }
}

TEST_CASE("the magnets have their published figures") {
  struct Figures {
    std::string name;
    double coercivity, remanence, coefficient;
  };
  for (const Figures& figures : std::vector<Figures>{{"HardFerrite", 170000, 0.38, -0.002},
                                                     {"NdFeB", 900000, 1.2, -0.001},
                                                     {"PlasticHardFerrite", 130000, 0.21, -0.002},
                                                     {"PlasticNdFeB", 400000, 0.58, -0.001},
                                                     {"PlasticSmCo", 385000, 0.57, -0.0004},
                                                     {"Sm2Co17", 750000, 1.02, -0.0003},
                                                     {"SmCo5", 720000, 0.95, -0.0004}}) {
    CAPTURE(figures.name);
    const LibraryMaterial& magnet = built_in(figures.name);
    CHECK(magnet.remanence == figures.remanence);
    CHECK(mu0 * magnet.mu_r * figures.coercivity == Near{figures.remanence});
    CHECK(magnet.temperature_coefficient == figures.coefficient);
  }
  CHECK(built_in("NdFe30").remanence == 1.1);
  CHECK(built_in("NdFe30").mu_r == 1.0446);
}

TEST_CASE("a name may be in any case, and DW465-50 is declared a stand-in") {
  CHECK(built_in("m470_50a").name == "M470-50A");
  CHECK(built_in("dw465-50").name == "M470-50A");
  CHECK(built_in("DW465-50").source == Containing{"stand-in for DW465-50"});
  CHECK(find_in_library("M470") == nullptr);
}

}  // namespace emnet::test::library_test
