#include "base/core/text.hpp"
#include "formats/charts/chart_svg.hpp"
#include "interfaces/cli/commands.hpp"
#include "interfaces/cli/opened.hpp"
#include "materials/readers/bh_file.hpp"
#include "materials/readers/demagnetization.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {
namespace {

using Rows = std::vector<std::vector<std::string>>;

double permeability(const BhPoint& point) { return point.b / (mu0 * point.h); }

std::vector<Chart> curve_charts(const BhCurve& curve) {
  const std::span rows = std::span(curve.points()).subspan(1);
  Chart magnetization{"Magnetization curve", {"H", "A/m", true}, {"B", "T"}};
  magnetization.series = {{"table", Series::Style::markers}, {"interpolated"}, {"extended", Series::Style::dashed}};
  Chart relative{"Permeability", {"B", "T"}, {"mu_r", "", true}, magnetization.series};
  const auto add = [&](size_t series, const BhPoint& point) {
    magnetization.series[series].points.push_back({point.h, point.b});
    relative.series[series].points.push_back({point.b, permeability(point)});
  };
  for (const BhPoint& row : rows) add(0, row);
  constexpr int steps = 300;
  for (int k = 0; k <= steps; ++k) {
    const double inside = rows.front().h * std::pow(rows.back().h / rows.front().h, 1.0 * k / steps);
    const double beyond = rows.back().h * std::pow(3.0, 1.0 * k / steps);
    add(1, {inside, curve.b_at(inside)});
    add(2, {beyond, curve.b_at(beyond)});
  }
  return {magnetization, relative};
}

void show_curve(const std::string& name, Rows facts, const BhCurve& curve, const Arguments& arguments) {
  const std::vector<BhPoint>& points = curve.points();
  const BhPoint& last = points.back();
  const BhPoint& before = points[points.size() - 2];
  const BhPoint best = *std::ranges::max_element(std::span(points).subspan(1), {}, permeability);
  facts.push_back(
      {"permeability",
       fmt::format("at most {:.0f}, at {:.3g} T", permeability(best), best.b) +
           (std::isfinite(curve.knee()) ? fmt::format("; a fifth of that at {:.3g} T", curve.knee()) : "")});
  facts.push_back({"end", fmt::format("{:.4g} T at {:g} A/m, with a slope of {:.3g} mu0", last.b, last.h,
                                      (last.b - before.b) / (mu0 * (last.h - before.h)))});
  facts.push_back(
      {"extension", fmt::format("the slope mu0, at a polarization of {:.4g} T; {}", last.b - mu0 * last.h,
                                curve.known_up_to() == last.b
                                    ? "the table ends short of saturation, so a solution past it is warned of"
                                    : "the table reaches saturation")});
  Rows table{{"H (A/m)", "B (T)", "mu_r"}};
  for (const BhPoint& point : points) {
    table.push_back({fmt::format("{:.8g}", point.h), fmt::format("{:.8g}", point.b),
                     point.h == 0 ? "" : fmt::format("{:.1f}", permeability(point))});
  }
  write_whole(aligned(facts, 2) + '\n' + aligned(table, 0));
  if (!arguments.plot.empty()) write_whole(charts_as_svg(name, curve_charts(curve)), arguments.plot);
}

void show_magnet(const LibraryMaterial& magnet, Rows facts, const Arguments& arguments) {
  const double coercivity = magnet.remanence / (mu0 * magnet.mu_r);
  facts.push_back({"br", fmt::format("{:g} T at {:g} C", magnet.remanence, reference_temperature)});
  facts.push_back({"mu_r", fmt::format("{:.4f}", magnet.mu_r)});
  facts.push_back({"hc", fmt::format("{:.0f} A/m", coercivity)});
  if (magnet.temperature_coefficient != 0)
    facts.push_back({"temperature_coefficient", fmt::format("{:g}/K", magnet.temperature_coefficient)});
  write_whole(aligned(facts, 2));
  if (arguments.plot.empty()) return;
  const Chart line{"Recoil line",
                   {"H", "A/m"},
                   {"B", "T"},
                   {{magnet.name, Series::Style::line, {{-coercivity, 0}, {0, magnet.remanence}}}}};
  write_whole(charts_as_svg(magnet.name, {line}), arguments.plot);
}

void show_demagnetization(const std::string& name, Rows facts, const std::vector<BhPoint>& points,
                          const Arguments& arguments) {
  const Material magnet = material_from(points, Interpolation::cubic);
  Chart chart{"Demagnetization curve", {"H", "A/m"}, {"B", "T"}};
  chart.series = {{"table", Series::Style::markers}, {"interpolated"}};
  Rows table{{"H (A/m)", "B (T)"}};
  for (const BhPoint& point : points) {
    table.push_back({fmt::format("{:.8g}", point.h), fmt::format("{:.8g}", point.b)});
    chart.series[0].points.push_back({point.h, point.b});
  }
  constexpr int steps = 1000;
  BhPoint best{};
  for (int k = 0; k <= steps; ++k) {
    const double b = std::lerp(std::min(points.front().b, 0.0), points.back().b, 1.0 * k / steps);
    const double h = magnet.h_at(b);
    chart.series[1].points.push_back({h, b});
    if (b * h < best.b * best.h) best = {h, b};
  }
  facts.push_back({"kind", "a magnet, by its negative H"});
  facts.push_back(
      {"br", fmt::format("{:.4g} T, with a slope of {:.3g} mu0", magnet.remanence.value, magnet.mu_r.value)});
  facts.push_back({"hc", fmt::format("{:.0f} A/m", magnet.coercivity) +
                             (points.front().b > 0 ? ", extrapolated: the table ends above B = 0" : "")});
  facts.push_back({"(BH)max", fmt::format("{:.3g} kJ/m^3, at {:.3g} T", -best.b * best.h / 1e3, best.b)});
  write_whole(aligned(facts, 2) + '\n' + aligned(table, 0));
  if (!arguments.plot.empty()) write_whole(charts_as_svg(name, {chart}), arguments.plot);
}

void show_file(const std::string& path, const Arguments& arguments) {
  const BhFile file = read_bh_file(read_table_file(path), arguments.table);
  Rows facts{{"file", path}, {"form", file.form}};
  if (!file.part.empty()) facts.push_back({"curve", file.part});
  facts.push_back({"columns", file.columns});
  facts.push_back({"rows", fmt::format("{}, on lines {} to {}", file.row_count, file.first_line, file.last_line)});
  for (const std::string& repair : file.repairs) facts.push_back({"repair", repair});
  for (const std::string& warning : file.warnings) facts.push_back({"warning", warning});
  if (file.repairs.empty() && file.warnings.empty()) facts.push_back({"repairs", "none"});
  if (file.stacking_factor)
    facts.push_back(
        {"stacking_factor", fmt::format("{:g}, which a model applies to the rows below", *file.stacking_factor)});
  const std::string name = file.part.empty() ? path : path + ": " + file.part;
  is_demagnetization_curve(file.points)
      ? show_demagnetization(name, facts, file.points, arguments)
      : show_curve(name, facts, BhCurve(file.points, Interpolation::cubic), arguments);
}

}  // namespace

ExitStatus run_show_material(const std::string& name, const Arguments& arguments) {
  check_outputs(arguments, name);
  std::error_code ignored;
  const bool is_file = std::filesystem::exists(name, ignored) && !std::filesystem::is_directory(name, ignored);
  const LibraryMaterial* material = find_in_library(name);
  if (is_file || (material == nullptr && name.find_first_of("./") != std::string::npos)) {
    show_file(name, arguments);
    return done;
  }
  if (material == nullptr) {
    std::vector<std::string> known;
    for (const LibraryMaterial& other : material_library()) known.push_back(other.name);
    throw InputError(fmt::format("'{}' is neither a file nor a built-in material{}", name, did_you_mean(name, known)));
  }
  if (!arguments.table.sheet.empty() || !arguments.table.columns.empty() || arguments.table.decimal != 0) {
    throw InputError("--curve, --columns and --decimal are for a file");
  }
  Rows facts{{"material", material->name}, {"source", material->source}};
  if (!material->caveat.empty()) facts.push_back({"warning", fmt::format("it {}", material->caveat)});
  if (!material->table) {
    show_magnet(*material, facts, arguments);
    return done;
  }
  const BhCurve curve = material->curve();
  if (std::isfinite(curve.known_up_to())) {
    facts.push_back({"saturation", fmt::format("the fit passes the alloy's polarization of about {:g} T at B = {:.3g} "
                                               "T, so a solution past that is warned of",
                                               material->saturation, curve.known_up_to())});
  }
  show_curve(material->name, facts, curve, arguments);
  return done;
}

ExitStatus run_materials(const Arguments& /*arguments*/) {
  std::vector<std::vector<std::string>> steels{{"steel", "B at 1 kA/m", "at 10 kA/m", "too high past", "source"}};
  std::vector<std::vector<std::string>> magnets{{"magnet", "Br at 20 C", "mu_r", "dBr/Br", "source"}};
  for (const LibraryMaterial& material : material_library()) {
    const std::string name = material.name + (material.aliases.empty() ? "" : " (" + joined(material.aliases) + ")");
    if (material.table) {
      const BhCurve curve = material.curve();
      const std::string limit = std::isfinite(curve.known_up_to()) ? fmt::format("{:.2f} T", curve.known_up_to()) : "";
      steels.push_back({name, fmt::format("{:.2f} T", curve.b_at(1e3)), fmt::format("{:.2f} T", curve.b_at(1e4)), limit,
                        material.source + (material.caveat.empty() ? "" : "; unlike its grade")});
    } else {
      const double coefficient = material.temperature_coefficient;
      magnets.push_back({name, fmt::format("{:.2f} T", material.remanence), fmt::format("{:.4f}", material.mu_r),
                         coefficient == 0 ? "" : fmt::format("{:g}/K", coefficient), material.source});
    }
  }
  write_whole(aligned(steels, 5) + '\n' + aligned(magnets, 5));
  return done;
}

}  // namespace emnet
