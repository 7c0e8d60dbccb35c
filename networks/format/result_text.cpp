#include "networks/format/result_text.hpp"

#include <fmt/core.h>

#include <charconv>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "base/core/text.hpp"

namespace emnet {
namespace {

size_t shown_width(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

/// Results whose paths differ only in their last two parts, which name the row and the column.
class Grid {
 public:
  explicit Grid(const std::string& title) : cells_{{title}} {}

  void put(const std::string& row, const std::string& column, std::string value) {
    const size_t r = rows_.try_emplace(row, cells_.size()).first->second;
    if (r == cells_.size()) cells_.push_back({row});
    const size_t c = std::find(cells_[0].begin() + 1, cells_[0].end(), column) - cells_[0].begin();
    if (c == cells_[0].size()) cells_[0].push_back(column);
    cells_[r].resize(std::max(cells_[r].size(), c + 1));
    cells_[r][c] = std::move(value);
  }

  const std::string& title() const { return cells_[0][0]; }
  std::string text() const { return aligned(cells_); }

 private:
  std::vector<std::vector<std::string>> cells_;
  std::unordered_map<std::string, size_t> rows_;
};

}  // namespace

void append_number(std::string& text, double value) {
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value + 0.0).ptr);  // no -0
}

std::string aligned(const std::vector<std::vector<std::string>>& rows, size_t left_columns) {
  std::vector<size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], shown_width(row[c]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line;
    for (size_t c = 0; c < row.size(); ++c) {
      const std::string padding(widths[c] - shown_width(row[c]), ' ');
      line += (c == 0 ? "" : "  ") + (c < left_columns ? row[c] + padding : padding + row[c]);
    }
    std::ranges::replace_if(
        line, [](unsigned char byte) { return byte < ' '; }, ' ');
    text += line.erase(line.find_last_not_of(' ') + 1) + '\n';
  }
  return text;
}

std::string results_as_json(const Results& results) {
  nlohmann::json root{{"converged", results.convergence.converged},
                      {"iterations", results.convergence.iterations},
                      {"residual", results.convergence.residual}};
  if (results.convergence.converged) {
    for (const size_t index : results.layout->wanted()) {
      nlohmann::json* node = &root;
      const auto& [parts, unit, in_list] = results.layout->names()[index];
      for (size_t k = 0; k < parts.size(); ++k) {
        node = in_list && k + 2 == parts.size() ? &(*node)[std::stoul(parts[k])] : &(*node)[parts[k]];
      }
      const double value = results.values[index] + 0.0;
      *node = value;
      if (unit == count_unit) *node = static_cast<long>(value);
    }
  }
  return root.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

std::string results_as_tables(const Results& results) {
  std::vector<std::vector<std::string>> singles;
  std::vector<Grid> grids;
  for (const size_t index : results.layout->wanted()) {
    const auto& [parts, unit, in_list] = results.layout->names()[index];
    const std::string value = fmt::format("{:.6g}", results.values[index] + 0.0);
    const std::string with_unit = unit.empty() || unit == count_unit ? "" : fmt::format(" ({})", unit);
    if (parts.size() < 3) {
      singles.push_back({joined(parts, ".") + with_unit, value});
      continue;
    }
    const bool is_matrix = parts.size() > 3 && !in_list;
    const std::string title = joined({parts.begin(), parts.end() - 2}, ".") + (is_matrix ? with_unit : "");
    auto grid = std::ranges::find(grids, title, &Grid::title);
    if (grid == grids.end()) grid = grids.emplace(grid, title);
    grid->put(parts[parts.size() - 2], parts.back() + (is_matrix ? "" : with_unit), value);
  }
  std::string text = singles.empty() ? "" : '\n' + aligned(singles);
  for (const Grid& grid : grids) text += '\n' + grid.text();
  return text;
}

}  // namespace emnet
