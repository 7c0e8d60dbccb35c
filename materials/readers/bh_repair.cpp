#include "materials/readers/bh_repair.hpp"

#include <fmt/core.h>

#include "base/core/error.hpp"

namespace emnet {
namespace {

constexpr double noisy_fall = 0.01;  // a fall of up to this share is measurement noise
constexpr double rounding = 0.02;    // by how much printed digits may put a slope of mu0 under mu0

void refuse_impossible(const BhPoint& row, const BhPoint& last, size_t index) {
  if (row.h < 0 || row.b < 0) {
    throw ValueError(
        "this row is negative. A steel's table holds the first quadrant only, and a magnet's has B > 0 at H = 0",
        index);
  }
  if (row.b - mu0 * row.h > refused_polarization) {
    throw ValueError(fmt::format("B = {:g} T at H = {:g} A/m is beyond any material; give H in A/m first, then B in T",
                                 row.b, row.h),
                     index);
  }
  if (row.h < (1 - noisy_fall) * last.h) {
    throw ValueError(fmt::format("H falls from {:g} to {:g} A/m; list the rows by rising H", last.h, row.h), index);
  }
  if (row.b < (1 - noisy_fall) * last.b) {
    throw ValueError(fmt::format("B falls from {:g} to {:g} T while H rises", last.b, row.b), index);
  }
}

/// Data sheets often list a magnet's H without its sign.
void refuse_remanence(const std::vector<BhPoint>& rows) {
  for (size_t index = 0; index < rows.size(); ++index) {
    if (rows[index].h != 0 || rows[index].b <= 0) continue;
    throw ValueError(fmt::format("B = {:g} T at H = 0 is a remanence. A steel's curve starts at the origin, and a "
                                 "magnet's demagnetization curve needs its H negative",
                                 rows[index].b),
                     index);
  }
}

}  // namespace

RepairedTable repair_bh_table(const std::vector<BhPoint>& rows) {
  refuse_remanence(rows);
  RepairedTable table{{{0, 0}}, {}};
  for (size_t index = 0; index < rows.size(); ++index) {
    const BhPoint row = rows[index];
    const BhPoint last = table.points.back();
    if (row == last) continue;
    refuse_impossible(row, last, index);
    const bool rises = row.h > last.h;
    if (rises && row.b - last.b >= (1 - rounding) * mu0 * (row.h - last.h)) {
      table.points.push_back(row);
    } else {
      table.changes.push_back({index, fmt::format("the row H = {:g} A/m, B = {:g} T is left out: {}", row.h, row.b,
                                                  rises ? "the slope up to it is under mu0" : "H does not rise")});
    }
  }
  if (table.points.size() < 2) throw ValueError("the B-H table has no row above the line of vacuum, B = mu0 H");
  return table;
}

}  // namespace emnet
