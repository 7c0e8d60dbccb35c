#include <fmt/core.h>

#include <algorithm>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "base/io/files.hpp"
#include "base/io/sheet.hpp"

namespace emnet {
namespace {

using Cells = std::vector<std::string>;

constexpr std::string_view separators = "\t;,| ";  // the first wins a tie

std::string_view first_line(std::string_view text) { return text.substr(0, text.find('\n')); }
void drop_line(std::string_view& text) { text.remove_prefix(std::min(text.size(), first_line(text).size() + 1)); }

/// What follows the comment's sign. A row that starts with a spreadsheet's error, such as #N/A, is none.
std::optional<std::string_view> comment_in(std::string_view line) {
  line = trimmed(line);
  const bool is_comment =
      line.starts_with('#') || line.starts_with('%') || line.starts_with('!') || line.starts_with("//");
  if (!is_comment || stands_for_number(line.substr(0, line.find_first_of(separators)))) return std::nullopt;
  return line.substr(std::min(line.size(), line.find_first_not_of(line[0])));
}

/// A line of dashes, or the fence round text that was copied from Markdown.
bool is_rule(std::string_view line) {
  if (line.starts_with("```")) return true;
  return line.find_first_not_of("-=_+|:* \t") == std::string_view::npos &&
         std::ranges::count(line, '-') + std::ranges::count(line, '=') > 4;
}

/// Reads records as RFC 4180 has them, in which a quoted cell may hold separators and line ends.
class Scanner {
 public:
  Scanner(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  bool done() const { return rest_.empty(); }
  std::string_view line() const { return first_line(rest_); }
  int line_number() const { return line_number_; }

  void skip_line() {
    drop_line(rest_);
    ++line_number_;
  }

  /// Throws a ValueError if a quote is never closed.
  Cells record() {
    Cells cells;
    for (bool more = true; more;) {
      while (!rest_.empty() && is_blank(rest_[0]) && (separator_ == ' ' || rest_[0] != separator_))
        rest_.remove_prefix(1);
      if (!cells.empty() && (rest_.starts_with("# ") || rest_.starts_with("% ")) && is_number(cells.back())) break;
      if (cells.size() == limits::table_columns) throw ValueError("this row has over 100,000 cells");
      std::string cell = rest_.starts_with('"') ? quoted() : std::string();
      cell += unquoted();
      cells.emplace_back(without_blanks(cell));
      unguard(cells.back());
      more = !rest_.empty() && ends_cell(rest_[0]);
      if (more) rest_.remove_prefix(1);
    }
    skip_line();
    return cells;
  }

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\t'; }
  bool ends_cell(char c) const { return c == separator_ || (separator_ == ' ' && c == '\t'); }

  std::string quoted() {
    std::string cell;
    for (rest_.remove_prefix(1);; cell += '"', rest_.remove_prefix(1)) {
      const size_t close = rest_.find('"');
      if (close == std::string_view::npos) throw ValueError("this quote is never closed");
      cell += rest_.substr(0, close);
      rest_.remove_prefix(close + 1);
      if (!rest_.starts_with('"')) break;
    }
    line_number_ += static_cast<int>(std::ranges::count(cell, '\n'));
    return cell;
  }

  std::string_view unquoted() {
    size_t end = 0;
    while (end < rest_.size() && rest_[end] != '\n' && !ends_cell(rest_[end])) ++end;
    std::string_view cell = rest_.substr(0, end);
    if (const size_t remark = cell.find(" # ");
        remark != std::string_view::npos && is_number(trimmed(cell.substr(0, remark)))) {
      cell = cell.substr(0, remark);
      end = cell.size();
    }
    rest_.remove_prefix(end);
    return cell;
  }

  std::string_view rest_;
  char separator_;
  int line_number_ = 1;
};

/// The share of numbers among the cells of the first rows, summed over the rows that it splits into at least
/// `least_share` of them.
double fitness(std::string_view text, char separator, double least_share) {
  constexpr int lines_tried = 300;
  double sum = 0;
  for (int tried = 0; tried < lines_tried && !text.empty(); drop_line(text)) {
    const std::string_view line = first_line(text).substr(0, 2000);
    if (std::ranges::none_of(line, is_digit) || comment_in(line)) continue;
    ++tried;
    try {
      const Cells cells = Scanner(separator == ' ' ? trimmed(line) : line, separator).record();
      const auto filled = std::ssize(cells) - std::ranges::count(cells, "");
      const double share = filled > 0 ? static_cast<double>(std::ranges::count_if(cells, is_number)) / filled : 0;
      if (cells.size() > 1 && share >= least_share) sum += share;
    } catch (const ValueError&) {
      continue;  // a quoted cell that goes on in the next line
    }
  }
  return sum;
}

/// As Excel's "sep=;" on the first line declares it.
std::optional<char> declared_separator(std::string_view text) {
  std::string_view line = first_line(text);
  if (line.starts_with('"') && line.ends_with('"') && line.size() > 2) line = line.substr(1, line.size() - 2);
  return line.size() == 5 && lowercase(line).starts_with("sep=") ? std::optional(line[4]) : std::nullopt;
}

char best_separator(std::string_view text) {
  char best = ',';
  double best_fitness = 0;
  for (const char separator : separators) {
    // Blanks split whatever tabs do, and must not win by the 50 in a heading's "at 50 Hz".
    const double fit = fitness(text, separator, separator == ' ' && best == '\t' ? 1 : 0);
    if (fit <= best_fitness) continue;
    best_fitness = fit;
    best = separator;
  }
  // Nothing splits a single column, where a comma can only be a decimal's.
  return best_fitness > 0 || text.find(';') == std::string_view::npos ? best : ';';
}

/// Blanks part the words of a heading as well as the headings. These are the ways to tell the two apart.
Cells headings_in(std::string_view line, size_t width, const Cells& words) {
  const auto split_where = [&](auto ends_heading) {
    Cells cells(1);
    int depth = 0;
    for (size_t at = 0; at < line.size(); ++at) {
      depth +=
          static_cast<int>(line[at] == '(' || line[at] == '[') - static_cast<int>(line[at] == ')' || line[at] == ']');
      const bool is_gap = depth <= 0 && std::string_view(" \t,;").find(line[at]) != std::string_view::npos;
      if (is_gap && ends_heading(trimmed(cells.back()), line.substr(at))) {
        if (!trimmed(cells.back()).empty()) cells.emplace_back();
      } else {
        cells.back() += line[at];
      }
    }
    for (std::string& cell : cells) cell = std::string(trimmed(cell));
    std::erase(cells, "");
    return cells;
  };
  const auto is_closed = [](std::string_view cell) { return cell.ends_with(')') || cell.ends_with(']'); };
  for (Cells cells :
       {split_where([&](std::string_view cell, std::string_view rest) {
          rest = trimmed(rest.substr(0, 40));
          return is_closed(cell) || !(rest.starts_with('(') || rest.starts_with('['));
        }),
        split_where([](auto, std::string_view rest) { return rest[0] == '\t' || rest.starts_with("  "); }),
        split_where([&](std::string_view cell, auto) { return is_closed(cell); }),
        split_where([](auto, std::string_view rest) { return rest[0] == ',' || rest[0] == ';'; })}) {
    if (cells.size() == width) return cells;
  }
  return words;
}

void refuse_oversize(const SourceFile& source, char separator) {
  size_t lines = 0;
  size_t cells = 0;
  char last = '\n';
  for (const char c : source.text) {
    const bool parts =
        separator == ' ' ? (c == ' ' || c == '\t') && last != ' ' && last != '\t' && last != '\n' : c == separator;
    lines += c == '\n' ? 1 : 0;
    cells += c == '\n' || parts ? 1 : 0;
    last = c;
  }
  if (lines > limits::table_lines) throw InputError({&source}, "a table may have 2 million lines at most");
  if (cells > limits::table_cells) throw InputError({&source}, "a table may have 10 million cells at most");
}

/// Splits again those lines above the first numbers that do not have as many cells.
void fit_headings(Sheet& sheet, const std::vector<std::pair<int, std::string_view>>& top_lines) {
  constexpr size_t longest = 100'000;
  if (sheet.rows.empty()) return;
  const size_t width =
      sheet.rows[sheet.rows.size() / 2 + (sheet.rows.size() < 12 ? (sheet.rows.size() - 1) / 2 : 0)].cells.size();
  for (std::vector<Sheet::Row>* rows : {&sheet.rows, &sheet.comments}) {
    for (const auto& [number, line] : top_lines) {
      const auto row = std::ranges::lower_bound(*rows, number, {}, &Sheet::Row::line);
      if (row == rows->end() || row->line != number || line.size() > longest) continue;
      const bool is_loose = sheet.separator == ' ' || (rows == &sheet.comments && row->cells.size() != width);
      if (is_loose && line.find('"') == std::string_view::npos) row->cells = headings_in(line, width, row->cells);
    }
  }
}

}  // namespace

Sheet read_delimited(SourceFile source) {
  Sheet sheet{std::make_shared<SourceFile>(std::move(source))};
  const std::string_view text = sheet.source->text;
  const std::optional<char> declared = declared_separator(text);
  sheet.separator = declared ? *declared : best_separator(text.substr(0, size_t{1} << 20U));
  refuse_oversize(*sheet.source, sheet.separator);

  Scanner scanner(text, sheet.separator);
  if (declared) scanner.skip_line();
  std::vector<std::pair<int, std::string_view>> top_lines;
  for (bool in_numbers = false; !scanner.done();) {
    const std::string_view line = scanner.line();
    const std::optional<std::string_view> comment = comment_in(line);
    Sheet::Row row{scanner.line_number()};
    try {
      if (comment || is_rule(line)) {
        scanner.skip_line();
        if (!comment || in_numbers) continue;
        const bool quotes_close = std::ranges::count(*comment, '"') % 2 == 0;
        row.cells = quotes_close ? Scanner(*comment, sheet.separator).record() : Cells{std::string(*comment)};
      } else {
        row.cells = scanner.record();
      }
    } catch (const ValueError& error) {
      if (!comment) throw InputError({sheet.source.get(), row.line}, error.what());
    }
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    if (row.cells.empty()) continue;
    in_numbers = in_numbers || (!comment && row.cells.size() > 1 && std::ranges::all_of(row.cells, is_number));
    if (!in_numbers && (comment || !is_number(row.cells[0]))) top_lines.emplace_back(row.line, comment.value_or(line));
    (comment ? sheet.comments : sheet.rows).push_back(std::move(row));
  }
  fit_headings(sheet, top_lines);
  return sheet;
}

std::vector<Sheet> read_sheets(const SourceFile& file) {
  if (is_workbook(file.text)) return read_workbook(file);
  std::vector<Sheet> sheets;
  sheets.push_back(read_delimited(file));
  return sheets;
}

}  // namespace emnet
