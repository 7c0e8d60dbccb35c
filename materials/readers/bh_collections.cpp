#include "materials/readers/bh_collections.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "base/core/constants.hpp"
#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "base/io/cell_text.hpp"
#include "base/io/files.hpp"
#include "materials/readers/bh_along_rows.hpp"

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
  int line_number() const { return number_; }
  const std::shared_ptr<const SourceFile>& source() const { return source_; }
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

/// The keys that say in a model what a block without a table says in FEMM. LamType 0 has sheets in the plane, 1 and 2
/// have them along x and y, and the higher ones are wire.
std::string linear_keys(std::array<double, 2> mu_r, double coercivity, double type, double fill) {
  const auto along = [&](double mu) { return fill * mu + 1 - fill; };
  const auto across = [&](double mu) { return mu / (fill + mu * (1 - fill)); };
  if (type == 0) mu_r = {along(mu_r[0]), along(mu_r[1])};
  if (type == 1) mu_r = {along(mu_r[0]), across(mu_r[0])};
  if (type == 2) mu_r = {across(mu_r[1]), along(mu_r[1])};
  return (coercivity != 0 ? fmt::format("br: {:.5g}, ", mu0 * mu_r[0] * coercivity) : "") +
         (mu_r[0] == mu_r[1] ? fmt::format("mu_r: {:g}", mu_r[0])
                             : fmt::format("mu_r: [{:g}, {:g}]", mu_r[0], mu_r[1]));
}

void finish_femm_block(const std::map<std::string, double>& values, BhCandidate& block) {
  const auto value = [&](const char* key, double otherwise) {
    return values.contains(key) ? values.at(key) : otherwise;
  };
  constexpr double least_magnet_coercivity = 1000;  // A/m; users also enter a soft ferrite's from its data sheet
  if (value("<lamfill>", 1) != 1) block.stacking_factor = value("<lamfill>", 1);
  block.coercivity = value("<h_c>", 0);
  block.is_magnet = block.coercivity != 0;
  if (block.sheet.rows.size() < 2) {
    block.unfit = fmt::format("it is {}; write '{}' in place of 'bh'",
                              block.is_magnet ? "a magnet with a straight line" : "linear",
                              linear_keys({value("<mu_x>", 1), value("<mu_y>", value("<mu_x>", 1))}, block.coercivity,
                                          value("<lamtype>", 0), value("<lamfill>", 1)));
  } else if (block.is_magnet && std::abs(block.coercivity) < least_magnet_coercivity) {
    block.sheet.warnings.push_back(located(
        {block.sheet.source.get(), block.sheet.rows[0].line},
        fmt::format("an H_c of {:g} A/m is a soft material's, and is left out", std::exchange(block.coercivity, 0))));
  } else if (block.coercivity < 0 || (block.is_magnet && block.stacking_factor)) {
    block.unfit = "it is a magnet with a negative H_c or with a LamFill, which emnet does not take";
  } else if (value("<lamtype>", 0) != 0 && block.stacking_factor) {
    block.unfit = "its sheets do not lie in the plane (LamType is not 0), and a B-H curve is isotropic";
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
    } else if (key == "<lamfill>" || key == "<lamtype>" || key == "<h_c>" || key == "<mu_x>" || key == "<mu_y>") {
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

/// A material in Motor-CAD's database, which is an INI file with a line such as "BValue[3]=1.8" for each number.
struct MotorCadSection {
  struct Value {
    std::string text;
    int line;
  };

  std::string name;
  std::map<std::string, std::string> scalars;
  std::map<std::string, std::map<double, Value>> arrays;  // by their index

  /// A steel's curve, or a magnet's at each of its temperatures. The arrays' names are H and B, and then `ending`.
  std::vector<BhCandidate> curves(const std::string& ending, const std::shared_ptr<const SourceFile>& source) {
    const auto& h = arrays["h" + ending];
    const auto& b = arrays["b" + ending];
    for (const auto& [own, other] : {std::pair{&h, &b}, std::pair{&b, &h}}) {
      for (const auto& [index, value] : *own) {
        if (!is_number(value.text))
          throw InputError({source.get(), value.line}, fmt::format("'{:.100}' is not a number", value.text));
        if (!other->contains(index))
          throw InputError({source.get(), value.line},
                           fmt::format("this value has no {} of the same index", own == &h ? "B" : "H"));
      }
    }
    const bool is_magnet = ending != "value";
    const auto& temperatures = arrays["temperature"];
    std::vector<BhCandidate> found;
    std::map<std::string, size_t> by_title;
    for (const auto& [index, value] : b) {
      const bool has_temperature = is_magnet && temperatures.contains(index);
      const std::string title = has_temperature ? fmt::format("{} at {} C", name, temperatures.at(index).text) : name;
      const auto [place, is_new] = by_title.try_emplace(title, found.size());
      if (is_new) {
        found.push_back({title, {source, "", ' ', {{value.line - 1, {"H (A/m)", "B (T)"}}}}, name});
        found.back().is_magnet = is_magnet;
      }
      found[place->second].sheet.rows.push_back({value.line, {h.at(index).text, value.text}});
    }
    return found;
  }

  std::vector<BhCandidate> candidates(const std::shared_ptr<const SourceFile>& source) {
    std::vector<BhCandidate> found = curves("value_magnet", source);
    if (found.empty()) found = curves("value", source);
    if (!found.empty() || !scalars.contains("type")) return found;
    found.push_back({name});
    found[0].unfit = lowercase(scalars["solid type"]) == "magnet" && scalars.contains("magnetbrvalue") &&
                             scalars.contains("magneturvalue")
                         ? fmt::format("it is a magnet with a straight line; write 'br: {}, mu_r: {}' in place of 'bh'",
                                       scalars["magnetbrvalue"], scalars["magneturvalue"])
                         : "it has no BValue and HValue";
    return found;
  }
};

std::vector<BhCandidate> motor_cad_materials(const SourceFile& file) {
  std::vector<BhCandidate> materials;
  MotorCadSection section;
  Lines lines(file);
  const auto finish = [&] { std::ranges::move(section.candidates(lines.source()), std::back_inserter(materials)); };
  while (lines.next()) {
    const std::string_view line = lines.line();
    if (line.starts_with('[') && line.ends_with(']')) {
      finish();
      section = {std::string(trimmed(line.substr(1, line.size() - 2)))};
    }
    const size_t equals = line.find('=');
    if (equals == std::string_view::npos || line.starts_with(';')) continue;
    const std::string key = lowercase(trimmed(line.substr(0, equals)));
    const std::string value(trimmed(line.substr(equals + 1)));
    const size_t open = key.find('[');
    const std::string array = key.substr(0, open);
    if (open == std::string::npos) {
      section.scalars[key] = value;
    } else if (array.starts_with("bvalue") || array.starts_with("hvalue") || array == "temperature") {
      const double index = lines.number(key.substr(open + 1, key.size() - open - 2));
      if (!section.arrays[array].try_emplace(index, MotorCadSection::Value{value, lines.line_number()}).second)
        lines.fail("this index appears twice in one material");
    }
  }
  finish();
  return materials;
}

}  // namespace

std::vector<BhCandidate> bh_candidates(const SourceFile& file) {
  std::vector<BhCandidate> found;
  if (!is_workbook(file.text)) {
    const std::string start = lowercase(std::string_view(file.text).substr(0, size_t{1} << 20U));
    if (start.find("<beginblock>") != std::string::npos) found = femm_blocks(file);
    if (found.empty() && start.find("code:") != std::string::npos) found = motor_cad_parts(file);
    const bool is_database =
        start.find("solid type=") != std::string::npos || start.find("\nbvalue[") != std::string::npos;
    if (found.empty() && is_database) found = motor_cad_materials(file);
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
