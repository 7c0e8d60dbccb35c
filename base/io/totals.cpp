#include "base/io/totals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "base/io/special_cell.hpp"

namespace emnet {
namespace {

using Row = Sheet::Row;

// As spreadsheets and people label such rows, in small letters between blanks.
constexpr std::string_view total_words =
    " total totals subtotal sub-total sum sums summe gesamt gesamtsumme gesamtergebnis zwischensumme insgesamt somme "
    "totale totaal suma soma Σ ∑ 合计 总计 小计 汇总 总和 求和 合計 総計 小計 Итого Всего Сумма ";
constexpr std::string_view statistic_words =
    " mean average avg median std stdev count ergebnis mittelwert durchschnitt moyenne 平均 平均值 ";

bool is_among(std::string_view words, std::string_view word) {
  return !word.empty() && words.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

enum class Label { none, least, greatest, statistic, total };

Label label_in(const std::string& cell) {
  constexpr size_t longest = 60;
  if (cell.empty() || cell.size() > longest) return Label::none;
  std::string text = lowercase(cell);
  replace_all(text, "\uff1a", ":");
  std::erase_if(text, [](char c) { return c == ':' || c == '.' || c == '*'; });
  std::vector<std::string> words = split(trimmed(text), ' ');
  std::erase(words, "grand");
  if (words.empty()) return Label::none;
  if (words.size() == 1 && is_among(total_words, words[0])) return Label::total;
  if (words.size() == 1 && is_among(" min minimum ", words[0])) return Label::least;
  if (words.size() == 1 && is_among(" max maximum ", words[0])) return Label::greatest;
  const auto sums_up = [](const std::string& word) {
    return is_among(total_words, word) || is_among(statistic_words, word);
  };
  return sums_up(words.front()) || sums_up(words.back()) ? Label::statistic : Label::none;
}

/// NaN for a cell that is no number.
std::vector<double> column_of(std::span<const Row> rows, size_t column) {
  std::vector<double> values;
  for (const Row& row : rows) {
    const std::string_view cell = column < row.cells.size() ? row.cells[column] : std::string_view();
    const char decimal = cell.find(',') == std::string_view::npos ? '.' : ',';
    values.push_back(parse_number(WrittenNumber(cell).plain(decimal)).value_or(NAN));
  }
  return values;
}

/// Whether in each column the last row is the least or the greatest of the others, if so labelled, or else their sum.
/// The 3 after 1 and 2 is a sum too, so some column must also break its steps.
bool sums_up_the_rest(std::span<const Row> rows, const std::vector<size_t>& numbers, Label label) {
  constexpr double rounding = 1e-3;  // of a sum of figures that are shown with fewer digits than they have
  if (rows.size() < 3) return false;
  bool is_telling = label != Label::none;
  for (const size_t column : numbers) {
    std::vector<double> values = column_of(rows, column);
    const double last = values.back();
    values.pop_back();
    const auto is_near = [&](double other) { return std::abs(other - last) <= rounding * std::abs(last); };
    if (label == Label::none ? !is_near(std::accumulate(values.begin(), values.end(), 0.0))
                             : !is_near(label == Label::least ? std::ranges::min(values) : std::ranges::max(values)))
      return false;
    const bool has_two_terms = std::ssize(values) - std::ranges::count(values, 0.0) > 1;
    is_telling = is_telling || (has_two_terms && !is_near(2 * values.back() - values[values.size() - 2]));
  }
  return is_telling;
}

Label label_of(const Row& row, const std::vector<size_t>& numbers, const std::vector<size_t>& labels) {
  for (const size_t column : numbers) {
    const auto special = column < row.cells.size() ? SpecialCell::in(row.cells[column]) : std::nullopt;
    if (special && special->kind == SpecialCell::Kind::total) return Label::total;
  }
  Label label = Label::none;
  for (size_t k = 0; k < labels.size() && labels[k] < row.cells.size(); ++k)
    label = std::max(label, label_in(row.cells[labels[k]]));
  return label;
}

}  // namespace

void leave_out_totals(TableLayout& layout, const std::vector<size_t>& numbers, const std::vector<size_t>& labels,
                      const SourceFile& source) {
  std::vector<Row>& body = layout.body;
  std::vector<Label> found;
  found.reserve(body.size());
  for (const Row& row : body) found.push_back(label_of(row, numbers, labels));
  // A word that every row has tells what was measured.
  if (found[0] != Label::none && std::ranges::count(found, found[0]) == std::ssize(found)) return;

  std::vector<std::string> left_out;
  std::vector<std::string> doubted;
  const auto warn = [&](const std::vector<std::string>& lines, const std::string& message) {
    if (lines.empty()) return;
    constexpr size_t most_listed = 10;
    const std::vector<std::string> others(lines.begin() + 1, lines.begin() + std::min(lines.size(), most_listed));
    layout.warnings.push_back(fmt::format("{}:{}: {}{}{}", source.name, lines[0], message,
                                          others.empty() ? "" : "; the same holds on lines " + joined(others),
                                          lines.size() > most_listed ? " and more" : ""));
  };
  size_t kept = 0;
  for (size_t k = 0; k < body.size(); ++k) {
    if (found[k] == Label::total) {
      left_out.push_back(std::to_string(body[k].line));
      continue;
    }
    if (kept != k) body[kept] = std::move(body[k]);
    ++kept;
    const bool is_at_end = body.size() - k <= (found[k] == Label::none ? 1 : 5);
    if (found[k] == Label::statistic || (is_at_end && sums_up_the_rest(std::span(body).first(kept), numbers, found[k])))
      doubted.push_back(std::to_string(body[kept - 1].line));
  }
  body.resize(kept);
  warn(left_out, "this row is a total of the others, and is left out");
  warn(doubted,
       "this row looks like a total or a statistic of the others, but is read like them; delete it if it is one");
}

}  // namespace emnet
