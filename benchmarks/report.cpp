#include "report.hpp"

#include <fmt/core.h>

#include "networks/format/result_text.hpp"

namespace emnet::benchmarks {
namespace {

std::string rounded(double value) { return value < 100 ? fmt::format("{:.3g}", value) : fmt::format("{:.0f}", value); }

std::string duration(double seconds) {
  if (seconds < 1e-3) return rounded(seconds * 1e6) + " us";
  return seconds < 1 ? rounded(seconds * 1e3) + " ms" : rounded(seconds) + " s";
}

}  // namespace

void Report::heading(const std::string& text) { rows_.push_back({"**" + text + "**", "", "", ""}); }

void Report::add(const std::string& what, double value, const std::string& unit, std::optional<Target> target) {
  add_row(what, "", value, unit, target);
}

void Report::add_ratio(const std::string& what, double numerator, double denominator, std::optional<Target> target) {
  add_row(what, duration(numerator) + " / " + duration(denominator), numerator / denominator, "", target);
}

void Report::add_row(const std::string& what, const std::string& times, double value, const std::string& unit,
                     std::optional<Target> target) {
  const std::string suffix = unit.empty() ? "" : " " + unit;
  std::string verdict;
  if (target) {
    const bool is_floor = target->side == Target::Side::at_least;
    const bool met = is_floor ? value >= target->bound : value <= target->bound;
    verdict =
        fmt::format("at {} {:g}{}: {}", is_floor ? "least" : "most", target->bound, suffix, met ? "met" : "MISSED");
    meets_all_ = meets_all_ && met;
  }
  rows_.push_back({what, times, rounded(value) + suffix, verdict});
}

std::string Report::table() const {
  std::vector<std::vector<std::string>> rows = rows_;
  for (std::vector<std::string>& row : rows) {
    for (std::string& cell : row) cell.insert(0, "| ");
    row.emplace_back("|");
  }
  return aligned(rows, rows.front().size());
}

}  // namespace emnet::benchmarks
