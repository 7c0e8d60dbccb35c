#include "materials/readers/demagnetization.hpp"

#include <fmt/core.h>

#include <numeric>

#include "base/core/error.hpp"

namespace emnet {
namespace {

/// The line through the two rows on either side of the place where `given` is 0, or else through the nearest two.
double value_at_zero(const std::vector<BhPoint>& points, double BhPoint::*given, double BhPoint::*wanted) {
  const auto after =
      std::find_if(points.begin() + 1, points.end() - 1, [&](const BhPoint& point) { return point.*given >= 0; });
  const BhPoint& low = after[-1];
  const BhPoint& high = *after;
  return std::lerp(low.*wanted, high.*wanted, low.*given / (low.*given - high.*given));
}

double coercivity_of(const std::vector<BhPoint>& points) { return -value_at_zero(points, &BhPoint::b, &BhPoint::h); }
double remanence_of(const std::vector<BhPoint>& points) { return value_at_zero(points, &BhPoint::h, &BhPoint::b); }

/// The rows' indices from the highest B down.
std::vector<size_t> falling_order(const std::vector<BhPoint>& rows) {
  std::vector<size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  if (rows.front().b < rows.back().b) std::ranges::reverse(order);
  return order;
}

/// `kept` gains the index of each point's row.
RepairedTable without_noise(const std::vector<BhPoint>& rows, std::vector<size_t>& kept) {
  constexpr double noise = 0.01;     // of the table's span
  constexpr double vertical = 1e-4;  // the slope dH/dB given to a drop at one H, against the table's mean
  const double h_span = std::abs(rows.back().h - rows.front().h);
  const double b_span = std::abs(rows.back().b - rows.front().b);
  RepairedTable table;
  for (const size_t index : falling_order(rows)) {
    BhPoint row = rows[index];
    if (!kept.empty()) {
      const BhPoint last = table.points.back();
      if (row == rows[kept.back()]) continue;
      if (row.h > last.h + noise * h_span || row.b > last.b + noise * b_span) {
        throw ValueError(
            "B and H do not fall together here. A demagnetization curve is one branch at one temperature, from the "
            "remanence at H = 0 to negative H",
            index);
      }
      if (row.b >= last.b) {
        table.changes.push_back(
            {index, fmt::format("the row H = {:g} A/m, B = {:g} T is left out: B does not fall with H", row.h, row.b)});
        continue;
      }
      row.h = std::min(row.h, last.h - vertical * h_span * (last.b - row.b) / b_span);
    }
    table.points.push_back(row);
    kept.push_back(index);
  }
  std::ranges::reverse(table.points);
  std::ranges::reverse(kept);
  return table;
}

void refuse_intrinsic_curve(const std::vector<BhPoint>& points, const std::vector<size_t>& rows) {
  constexpr double noise = 0.05;
  const double remanence = remanence_of(points);
  for (size_t k = points.size(); k-- > 0;) {
    if (points[k].h >= 0 || points[k].b - mu0 * points[k].h <= (1 + noise) * remanence) continue;
    throw ValueError(
        fmt::format("{:g} T at H = {:g} A/m lies above the line of vacuum through the remanence, as no B "
                    "does. If this is the intrinsic curve, give B = J + mu0 H, or head a file's column 'J'",
                    points[k].b, points[k].h),
        rows[k]);
  }
}

/// H in kA/m or Oe, taken for A/m, makes a magnet as soft as steel.
void question_coercivity(RepairedTable& table, size_t row) {
  constexpr double most_usual = 40;  // Br / (mu0 Hc); AlNiCo and FeCrCo stay under 30
  constexpr double most_possible = 500;
  const double coercivity = coercivity_of(table.points);
  const double permeability = remanence_of(table.points) / (mu0 * coercivity);
  if (permeability < most_usual) return;
  const std::string doubt = fmt::format("a coercivity of {:.4g} A/m is {} magnet; check the unit of H", coercivity,
                                        permeability < most_possible ? "low for a" : "too low for any");
  if (permeability >= most_possible) throw ValueError(doubt, row);
  table.changes.insert(table.changes.begin(), {row, doubt});
}

}  // namespace

bool is_demagnetization_curve(const std::vector<BhPoint>& rows) {
  return std::ranges::any_of(rows, [](const BhPoint& row) { return row.h < 0; }) &&
         std::ranges::any_of(rows, [](const BhPoint& row) { return row.h <= 0 && row.b > 0; });
}

RepairedTable repair_demagnetization_curve(const std::vector<BhPoint>& rows) {
  constexpr double most_remanence = 2.6;  // T; no alloy saturates higher
  constexpr double most_missing = 0.1;    // of the table's range of H, between its last row and H = 0
  std::vector<size_t> kept;
  RepairedTable table = without_noise(rows, kept);
  const BhPoint low = table.points.front();
  const BhPoint high = table.points.back();
  if (!(low.h < high.h) || !is_demagnetization_curve(table.points))
    throw ValueError("a demagnetization curve needs two rows that differ in H and B");
  if (high.h < most_missing * low.h) {
    throw ValueError(
        fmt::format("by its negative H it is a magnet, but its curve ends at H = {:g} A/m; add the remanence at H = 0",
                    high.h),
        kept.back());
  }
  const double remanence = remanence_of(table.points);
  if (!(remanence > 0 && remanence <= most_remanence)) {
    throw ValueError(fmt::format("no magnet has a remanence of {:g} T; give H in A/m first, then B in T", remanence),
                     kept.back());
  }
  refuse_intrinsic_curve(table.points, kept);
  question_coercivity(table, kept.front());
  return table;
}

Material material_from(const std::vector<BhPoint>& points, Interpolation interpolation) {
  Material material;
  if (!is_demagnetization_curve(points)) {
    material.curve = std::make_shared<BhCurve>(points, interpolation);
    return material;
  }
  material.coercivity = coercivity_of(points);
  std::vector<BhPoint> moved = points;
  for (BhPoint& point : moved) point.h += material.coercivity;
  material.curve = std::make_shared<BhCurve>(BhCurve::of_magnet(moved, interpolation));
  material.remanence = material.curve->b_at(material.coercivity);
  material.mu_r = material.mu_r_at(material.remanence.value);
  return material;
}

}  // namespace emnet
