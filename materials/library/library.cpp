#include "materials/library/library.hpp"

#include "base/core/text.hpp"

namespace emnet {
namespace {

const std::string modelica = "Modelica Standard Library, FluxTubes (BSD-3-Clause)";

/// FluxTubes' fit: mu_r = 1 + (mu_i - 1 + c_a b) / (1 + c_b b + b^n), with b = B / b_mu_max.
struct SteelFit {
  double mu_i, b_mu_max, c_a, c_b, n;

  double h_at(double b) const {
    const double x = b / b_mu_max;
    return b / (mu0 * (1 + (mu_i - 1 + c_a * x) / (1 + c_b * x + std::pow(x, n))));
  }

  /// Ends where the fit's slope would fall under mu0, as no steel's does.
  std::vector<BhPoint> operator()() const {
    std::vector<BhPoint> points{{0, 0}};
    while (true) {
      const BhPoint last = points.back();
      const double b = last.b + std::clamp(last.b / 8, 1e-4, 5e-3) * b_mu_max;  // finer in the bend near the origin
      if (b - last.b < mu0 * (h_at(b) - last.h)) return points;
      points.push_back({h_at(b), b});
    }
  }
};

LibraryMaterial fitted_steel(const std::string& name, SteelFit fit, std::vector<std::string> aliases = {}) {
  return {name, std::move(aliases), modelica, fit};
}

/// As fitted, these have next to no initial permeability; 100 is the order of the other mild steels'.
LibraryMaterial floored_steel(const std::string& name, SteelFit fit) {
  fit.mu_i = 100;
  return {name, {}, modelica + "; initial mu_r raised to 100", fit};
}

LibraryMaterial doubtful_steel(const std::string& name, SteelFit fit, const std::string& caveat) {
  LibraryMaterial steel = fitted_steel(name, fit);
  steel.caveat = caveat;
  return steel;
}

/// An alloy whose saturation polarization, in T, is unlike iron's.
LibraryMaterial saturating_at(double saturation, LibraryMaterial alloy) {
  alloy.saturation = saturation;
  return alloy;
}

LibraryMaterial magnet(const std::string& name, double coercivity, double remanence, double coefficient) {
  return {name, {}, modelica, nullptr, remanence, remanence / (mu0 * coercivity), coefficient};
}

// The build writes the .inc files from the tables in materials/.
std::vector<BhPoint> silicon_steel() {
  return {
#include "silicon-steel.inc"
  };
}

std::vector<BhPoint> low_carbon_steel() {
  return {
#include "low-carbon-steel.inc"
  };
}

std::string spelling_aside(std::string_view name) {
  std::string key = lowercase(name);
  std::replace(key.begin(), key.end(), '_', '-');
  return key;
}

}  // namespace

const std::vector<LibraryMaterial>& material_library() {
  static const std::vector<LibraryMaterial> library{
      {"M470-50A",
       {"DW465-50"},
       "SyR-e (Apache-2.0) to 10 kA/m, extended to a polarization of 2.0 T; a stand-in for DW465-50",
       silicon_steel},
      {"Steel-1008", {}, "Ansys example data (MIT), resampled", low_carbon_steel},
      doubtful_steel("M330-50A", {500, 0.7, 24000, 9.38, 9.6},
                     "was measured on a machined and assembled core, and is far weaker than the sheet: 1.31 T at 10 "
                     "kA/m, where M350-50A has 1.73 T"),
      fitted_steel("M350-50A", {1210, 1.16, 24630, 2.44, 14}),
      fitted_steel("M530-50A", {2120, 1.25, 12400, 1.6, 13.5}),
      fitted_steel("M700-100A", {1120, 1.2, 20750, 3.55, 13.15}),
      fitted_steel("M940-100A", {680, 1.26, 17760, 3.13, 13.9}),
      saturating_at(2.35, fitted_steel("Vacoflux50", {3850, 1.75, 11790, 2.63, 15.02})),
      saturating_at(0.8, doubtful_steel(
                             "MuMetall", {27300, 0.46, 1037500, 3.67, 10},
                             "is a fit that rises past the alloy's saturation at about 0.8 T; use it well below that")),
      saturating_at(1.3, fitted_steel("Permenorm3601K3", {3000, 0.67, 50000, 2.39, 9.3})),
      doubtful_steel("RFe80", {123, 1.27, 44410, 6.4, 10},
                     "is a fit that rises past iron's saturation at 2.15 T; use it well below that"),
      fitted_steel("VacoferS2", {2666, 1.15, 187000, 4.24, 19}),
      fitted_steel("AISI-1008", {200, 1.17, 8100, 2.59, 10}),
      fitted_steel("AISI-12L14", {10, 0.94, 5900, 4.19, 6.4}),
      floored_steel("DC01", {5, 1.1, 6450, 3.65, 7.7}),
      floored_steel("DC03", {0, 1.05, 27790, 16, 10.4}),
      fitted_steel("9SMn28K", {500, 1.036, 43414, 35.8, 14}, {"Steel-9SMn28K"}),
      fitted_steel("9SMnPb28", {400, 1.488, 1200, 3, 12.5}, {"Steel-9SMnPb28"}),
      saturating_at(1.7, fitted_steel("X6Cr17", {274, 1.1, 970, 1.2, 8.3})),
      {"NdFe30", {}, "the grade's nominal values; no temperature coefficient", nullptr, 1.1, 1.0446},
      magnet("NdFeB", 900000, 1.2, -0.001),
      magnet("Sm2Co17", 750000, 1.02, -0.0003),
      magnet("SmCo5", 720000, 0.95, -0.0004),
      magnet("HardFerrite", 170000, 0.38, -0.002),
      magnet("PlasticNdFeB", 400000, 0.58, -0.001),
      magnet("PlasticSmCo", 385000, 0.57, -0.0004),
      magnet("PlasticHardFerrite", 130000, 0.21, -0.002),
  };
  return library;
}

const LibraryMaterial* find_in_library(std::string_view name) {
  const std::string key = spelling_aside(name);
  const auto is_it = [&](const std::string& other) { return spelling_aside(other) == key; };
  for (const LibraryMaterial& material : material_library()) {
    if (is_it(material.name) || std::any_of(material.aliases.begin(), material.aliases.end(), is_it)) return &material;
  }
  return nullptr;
}

}  // namespace emnet
