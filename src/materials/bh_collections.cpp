#include "materials/bh_collections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "io/cell_text.hpp"
#include "io/files.hpp"
#include "materials/bh_along_rows.hpp"

namespace emnet {
namespace {

/// A text's lines that are not blank, one after another.
class Lines {
 public:
  explicit Lines(const SourceFile& file) : source_(std::make_shared<SourceFile>(file)), rest_(source_->text) {
    if (static_cast<size_t>(std::ranges::count(rest_, '\n')) > limits::table_lines)
      fail("a table may have 2 million lines at most");
  }

  bool next() {
    for (line_ = {}; line_.empty() && !rest_.empty(); ++number_) {
      const size_t end = std::min(rest_.find('\n'), rest_.size() - 1) + 1;
      line_ = trimmed(rest_.substr(0, end));
      rest_.remove_prefix(end);
    }
    return !line_.empty();
  }

  std::string_view line() const { return line_; }
  [[noreturn]] void fail(const std::string& cause) const { throw InputError({source_.get(), number_}, cause); }

  double number(std::string_view text) const {
    const std::optional<double> value = parse_number(text);
    if (!value) fail(fmt::format("'{:.100}' is not a number", text));
    return *value;
  }

  /// The next `count` lines, each of as many cells as `header`.
  Sheet rows(std::string_view count, const std::vector<std::string>& header) {
    const double wanted = number(count);
    if (wanted < 0 || wanted != std::floor(wanted)) fail("this is no count of rows");
    Sheet sheet{source_, "", ' ', {{number_, header}}};
    for (double row = 0; row < wanted; ++row) {
      std::string text(next() ? line_.substr(0, 1000) : "");
      std::ranges::replace(text, '\t', ' ');
      std::vector<std::string> cells = split(text, ' ');
      std::erase(cells, "");
      if (cells.size() != header.size() || !std::ranges::all_of(cells, is_number)) {
        fail(fmt::format("row {} of {} should stand here, with {} numbers", row + 1, wanted, header.size()));
      }
      sheet.rows.push_back({number_, std::move(cells)});
    }
    return sheet;
  }

  void refuse_more_rows() const {
    if (is_digit(line_[0])) fail("there are more rows than the count above them");
  }

 private:
  std::shared_ptr<const SourceFile> source_;
  std::string_view rest_, line_;
  int number_ = 0;
};

void finish_femm_block(const std::map<std::string, double>& values, BhCandidate& block) {
  const auto value = [&](const char* key, double otherwise) {
    return values.contains(key) ? values.at(key) : otherwise;
  };
  if (value("<lamfill>", 1) != 1) block.stacking_factor = value("<lamfill>", 1);
  if (value("<h_c>", 0) != 0) {
    block.unfit =
        fmt::format("it is a magnet with a coercivity of {:g} A/m; give it by 'br' and 'hc'", value("<h_c>", 0));
  } else if (block.sheet.rows.size() < 2) {
    block.unfit = fmt::format("it is linear; write 'mu_r: {:g}' in place of 'bh'", value("<mu_x>", 1));
  } else if (value("<lamtype>", 0) != 0 && block.stacking_factor) {
    block.unfit = "its sheets do not lie in the plane (LamType is not 0), and emnet's materials are isotropic";
  }
}

std::vector<BhCandidate> femm_blocks(const SourceFile& file) {
  std::vector<BhCandidate> blocks;
  std::map<std::string, double> values;
  bool inside = false;
  Lines lines(file);
  while (lines.next()) {
    const size_t equals = std::min(lines.line().find('='), lines.line().size());
    const std::string key = lowercase(trimmed(lines.line().substr(0, equals)));
    const std::string_view value = trimmed(lines.line().substr(std::min(equals + 1, lines.line().size())));
    if (key == "<beginblock>") {
      if (inside) lines.fail("<EndBlock> is missing before this");
      blocks.emplace_back();
      values.clear();
      inside = true;
    } else if (!inside) {
      continue;
    } else if (key == "<endblock>") {
      finish_femm_block(values, blocks.back());
      inside = false;
    } else if (key == "<blockname>") {
      blocks.back().name = value.size() > 1 && value[0] == '"' ? value.substr(1, value.size() - 2) : value;
    } else if (key == "<bhpoints>") {
      blocks.back().sheet = lines.rows(value, {"B (T)", "H (A/m)"});
    } else if (key == "<lamfill>" || key == "<lamtype>" || key == "<h_c>" || key == "<mu_x>") {
      values[key] = lines.number(value);
    } else {
      lines.refuse_more_rows();
    }
  }
  if (inside) lines.fail("the file ends before <EndBlock>");
  return blocks;
}

/// "Code:1 (Stator) Material: M350-50A".
bool heads_motor_cad_part(std::string_view line) {
  return line.starts_with("Code:") && line.find("Material:") != std::string_view::npos;
}

std::vector<BhCandidate> motor_cad_parts(const SourceFile& file) {
  std::vector<BhCandidate> parts;
  Lines lines(file);
  while (lines.next()) {
    const std::string_view line = lines.line();
    if (!heads_motor_cad_part(line)) {
      if (!parts.empty()) lines.refuse_more_rows();
      continue;
    }
    const size_t label = line.find("Material:");
    const size_t open = line.find('(');
    const size_t close = line.rfind(')', label);
    BhCandidate& part = parts.emplace_back();
    part.other_name = trimmed(line.substr(label + std::string_view("Material:").size()));
    part.name = open < close && close < label ? line.substr(open + 1, close - open - 1) : part.other_name;
    if (!lines.next()) lines.fail("the count of rows is missing");
    part.sheet = lines.rows(lines.line(), {"row", "H (A/m)", "B (T)"});
    if (part.sheet.rows.size() < 2) part.unfit = "it has no rows";
  }
  return parts;
}

}  // namespace

std::vector<BhCandidate> bh_candidates(const SourceFile& file) {
  std::vector<BhCandidate> found;
  if (!is_workbook(file.text)) {
    const std::string start = lowercase(std::string_view(file.text).substr(0, size_t{1} << 20U));
    if (start.find("<beginblock>") != std::string::npos) found = femm_blocks(file);
    if (found.empty() && start.find("code:") != std::string::npos) found = motor_cad_parts(file);
    if (!found.empty()) return found;
  }
  for (Sheet& sheet : read_sheets(file)) {
    turn_curve_upright(sheet);
    found.push_back({sheet.name});
    found.back().sheet = std::move(sheet);
  }
  return found;
}

}  // namespace emnet
