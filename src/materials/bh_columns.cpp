#include "materials/bh_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "base/text.hpp"

namespace emnet {
namespace {

using Kind = BhColumns::Kind;
using Column = BhColumns::Column;

constexpr std::string_view gaps = " \t\n_,;:()[]{}";

struct KnownUnit {
  std::string_view name;
  Kind kind;  // h, b or permeability, for its dimension
  double size;
  std::string_view spellings;  // as `squashed` leaves them
};

constexpr auto known_units = std::to_array<KnownUnit>({
    {"A/m", Kind::h, 1,
     " a/m am-1 at/m a/meter a/metre amp/m amps/m ampere/meter ampere/metre amperes/meter 安/米 安培/米 "},
    {"kA/m", Kind::h, 1e3, " ka/m kam-1 kat/m ka/meter 千安/米 "},
    {"A/cm", Kind::h, 100, " a/cm acm-1 at/cm 安/厘米 "},
    {"A/mm", Kind::h, 1e3, " a/mm "},
    {"A/in", Kind::h, 1 / 0.0254, " a/in at/in "},
    {"Oe", Kind::h, 1e-4 / mu0, " oe oersted oersteds 奥斯特 "},
    {"kOe", Kind::h, 0.1 / mu0, " koe "},
    {"T", Kind::b, 1, " t tesla teslas wb/m2 vs/m2 特 特斯拉 "},
    {"mT", Kind::b, 1e-3, " mt mtesla millitesla 毫特 毫特斯拉 "},
    {"G", Kind::b, 1e-4, " g gs gauss 高斯 "},
    {"kG", Kind::b, 0.1, " kg kgs kgauss kilogauss 千高斯 "},
    {"H/m", Kind::permeability, 1 / mu0, " h/m "},
    {"mH/m", Kind::permeability, 1e-3 / mu0, " mh/m "},
});

/// In lower case, and with the signs of other scripts and of typesetting as ASCII has them.
std::string plain_heading(std::string_view heading) {
  std::string text = lowercase(heading.substr(0, 300));
  for (const auto& [sign, ascii] :
       {std::pair{"\uff08", "("}, {"\uff09", ")"},  {"\u3010", "["},  {"\u3011", "]"}, {"\uff0f", "/"}, {"\uff0c", ","},
        {"\u00a0", " "},          {"\u00b5", "mu"}, {"\u03bc", "mu"}, {"\u2080", "0"}, {"\u00b7", " "}, {"\u207b", "-"},
        {"\u00b9", "1"},          {"\u00b2", "2"},  {"*", " "},       {"^", ""},       {"$", ""},       {"\\", ""},
        {"_per_", "/"},           {" per ", "/"}}) {
    replace_all(text, sign, ascii);
  }
  return text;
}

const KnownUnit* unit_spelled(std::string_view text) {
  std::string squashed(text);
  std::erase_if(squashed, [](char c) { return c == '.' || gaps.find(c) != std::string_view::npos; });
  if (squashed.empty()) return nullptr;
  const auto* const found = std::ranges::find_if(known_units, [&](const KnownUnit& unit) {
    return unit.spellings.find(fmt::format(" {} ", squashed)) != std::string_view::npos;
  });
  return found == known_units.end() ? nullptr : found;
}

/// Takes the unit out of the heading: from any brackets, or else from its end.
const KnownUnit* take_unit(std::string& heading) {
  for (size_t open = heading.find_first_of("(["); open != std::string::npos;
       open = heading.find_first_of("([", open + 1)) {
    const size_t size = heading.substr(open).find_first_of(")]");
    if (const KnownUnit* unit = unit_spelled(heading.substr(open, size))) {
      heading.erase(open + 1, size)[open] = ' ';
      return unit;
    }
  }
  for (size_t at = 0; at < heading.size(); ++at) {
    if (at > 0 && heading[at - 1] != '/' && gaps.find(heading[at - 1]) == std::string_view::npos) continue;
    const KnownUnit* unit = unit_spelled(std::string_view(heading).substr(at));
    // Not the kg of W/kg.
    if (unit == nullptr || (at > 1 && heading.substr(at - 2, 2) == "w/")) continue;
    heading.erase(at);
    return unit;
  }
  return nullptr;
}

/// Runs of ASCII letters and digits.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : text) {
    if ((c >= 'a' && c <= 'z') || is_digit(c)) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

Kind kind_named(const std::string& name) {
  const auto has_any = [&](std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(parts, [&](std::string_view part) { return name.find(part) != std::string::npos; });
  };
  if (has_any({"loss", "verlust", "w/kg", "w/lb", "va/", "损", "differential", "incremental"})) return Kind::unknown;
  if (has_any({"permeab", "磁导率"})) return Kind::permeability;
  if (has_any({"polari", "极化"})) return Kind::polarization;
  if (has_any({"field strength", "field_strength", "fieldstrength", "intensity", "feldst", "magnetizing", "magnetising",
               "磁场强度"}))
    return Kind::h;
  if (has_any({"flux dens", "flux_dens", "fluxdens", "induction", "induktion", "dichte", "磁感", "磁通密度", "磁密"}))
    return Kind::b;
  if (has_any({"magnetization", "magnetisation", "磁化强度"})) return Kind::magnetization;
  const std::vector<std::string> words = words_of(name);
  for (size_t k = 0; k < words.size(); ++k) {
    std::string word = words[k];
    if (word == "mu0" || (word == "mu" && k + 1 < words.size() && words[k + 1] == "0")) continue;
    if (word.starts_with("mu0")) word.erase(0, 3);
    if (word == "mu" || word == "mur" || word == "ur" || word == "murel" || word == "mua") return Kind::permeability;
    for (const std::string_view ending : {"", "m", "max", "peak", "pk", "data"}) {
      if (word.empty() || word.substr(1) != ending) continue;
      if (word[0] == 'h') return Kind::h;
      if (word[0] == 'b') return Kind::b;
      if (word[0] == 'j') return Kind::polarization;
      if (word == "m" && k < 3 && words.size() - k <= 2 && words.back().empty() == (words.size() - k == 2))
        return Kind::magnetization;
    }
  }
  return Kind::unknown;
}

struct Heading {
  Column column;
  std::string fault;  // why it cannot be used, though its kind is known
};

Heading read_heading(const std::string& text, size_t index) {
  std::string name = plain_heading(text);
  const KnownUnit* unit = take_unit(name);
  Heading heading{{index, kind_named(name)}};
  Column& column = heading.column;
  if (unit == nullptr) {
    const bool is_pure = column.kind == Kind::permeability;
    if (!is_pure && name.find_first_of("([/") != std::string::npos) heading.fault = "its unit is not known";
    return heading;
  }
  if (column.kind == Kind::unknown) column.kind = unit->kind;
  column.unit = unit->name;
  column.to_si = unit->size;
  const bool times_mu0 =
      unit->kind == Kind::b && (name.find("mu0") != std::string::npos || name.find("mu_0") != std::string::npos);
  const bool is_in_amperes = column.kind == Kind::h || column.kind == Kind::magnetization;
  if (is_in_amperes && times_mu0) {
    column.to_si /= mu0;
  } else if (unit->kind != (is_in_amperes ? Kind::h : (column.kind == Kind::polarization ? Kind::b : column.kind))) {
    heading.fault = fmt::format("it cannot be in {}", unit->name);
  }
  if (name.find("10") != std::string::npos && name.find_first_of("([/x") != std::string::npos &&
      name.find("hz") == std::string::npos) {
    heading.fault = "it seems to have a power of ten";
  }
  return heading;
}

std::vector<Heading> headings_of(const Table& table) {
  std::vector<Heading> headings;
  for (const std::string& text : table.header()) headings.push_back(read_heading(text, headings.size()));
  return headings;
}

bool has(const std::vector<Heading>& headings, Kind kind) {
  return std::ranges::any_of(headings, [&](const Heading& heading) { return heading.column.kind == kind; });
}

bool counts_rows(const Table& table) {
  double next = parse_number(table.rows()[0].cells[0]).value_or(-1);
  return (next == 0 || next == 1) && table.rows().size() > 1 &&
         std::ranges::all_of(table.rows(), [&](const Table::Row& row) { return parse_number(row.cells[0]) == next++; });
}

bool has_two_bare_columns(const Table& table) {
  return table.width() == 2 || (table.width() == 3 && counts_rows(table));
}

/// Whether these columns, taken as A/m and T, bend over as iron does and stay within what iron can carry.
bool saturates(const Table& table, size_t h, size_t b) {
  constexpr double most_polarization = 2.6;  // T
  std::vector<BhPoint> points{{0, 0}};
  for (const Table::Row& row : table.rows()) points.push_back({table.number(row, h), table.number(row, b)});
  std::ranges::sort(points, {}, &BhPoint::h);
  const BhPoint& top = points.back();
  const BhPoint& lower = points[points.size() / 2];
  return top.b - mu0 * top.h <= most_polarization && top.h > top.b && lower.b * top.h >= top.b * lower.h;
}

std::string columns_hint(const TableOptions& options) {
  return fmt::format(
      "say what the columns hold, as in {}",
      options.spelled("columns", options.on_command_line ? "'skip,H (A/m),B (mT)'" : "[skip, H (A/m), B (mT)]"));
}

BhColumns by_numbers(const Table& table, const TableOptions& options, Warnings& warnings) {
  if (!has_two_bare_columns(table)) {
    throw InputError(table.where(table.rows()[0]),
                     fmt::format("a B-H table without a header has two columns, but this has {}; {}", table.width(),
                                 columns_hint(options)));
  }
  size_t h = table.width() - 2;
  size_t b = h + 1;
  if (!saturates(table, h, b) && saturates(table, b, h)) std::swap(h, b);
  if (!table.header().empty() && !table.header_is_comment()) {
    const std::string doubt = fmt::format("cannot tell what the columns '{}' hold", joined(table.header(), "', '"));
    if (!saturates(table, h, b))
      throw InputError(table.where_header(), fmt::format("{}; {}", doubt, columns_hint(options)));
    warnings.push_back(located(
        table.where_header(),
        fmt::format("{}; by their numbers, column {} is H in A/m and column {} is B in T", doubt, h + 1, b + 1)));
  }
  return {{h, Kind::h}, {b, Kind::b}, false};
}

Column only_column(const Table& table, const std::vector<Heading>& headings, Kind kind, const TableOptions& options) {
  const Heading* found = nullptr;
  for (const Heading& heading : headings) {
    if (heading.column.kind != kind) continue;
    if (found != nullptr) {
      throw InputError(table.where_header(),
                       fmt::format("the columns '{}' and '{}' are of one kind; {}", table.header()[found->column.index],
                                   table.header()[heading.column.index], columns_hint(options)));
    }
    found = &heading;
  }
  if (found->fault.empty()) return found->column;
  throw InputError(table.where_header(),
                   fmt::format("cannot use the column '{}': {}; {}", table.header()[found->column.index], found->fault,
                               columns_hint(options)));
}

/// A unit in a title or a comment may be the columns', but may as well tell where they came from.
void warn_of_stray_units(const Table& table, const BhColumns& columns, const TableOptions& options,
                         Warnings& warnings) {
  for (const Table::Row& title : table.titles()) {
    std::string text = plain_heading(joined(title.cells, " "));
    std::ranges::replace_if(
        text, [](char c) { return gaps.find(c) != std::string_view::npos; }, ' ');
    for (const std::string& word : split(text, ' ')) {
      const KnownUnit* unit = unit_spelled(word);
      if (unit == nullptr || unit->size == 1 || word == "g" || word == "kg") continue;
      const Column& column = unit->kind == Kind::h ? columns.field : columns.response;
      if (!column.unit.empty()) continue;
      warnings.push_back(located(
          table.where(title), fmt::format("this line speaks of {}, but the table is read as {}; if that is wrong, {}",
                                          unit->name, columns.described(), columns_hint(options))));
      return;
    }
  }
}

std::optional<BhColumns> by_header(const Table& table, const TableOptions& options) {
  const std::vector<Heading> headings = headings_of(table);
  const auto column = [&](Kind kind) { return only_column(table, headings, kind, options); };
  for (const Kind response : {Kind::b, Kind::polarization, Kind::magnetization, Kind::permeability}) {
    if (has(headings, Kind::h) && has(headings, response)) return BhColumns{column(Kind::h), column(response)};
  }
  if (has(headings, Kind::b) && has(headings, Kind::permeability))
    return BhColumns{column(Kind::permeability), column(Kind::b)};
  const auto is_known = [](const Heading& heading) { return heading.column.kind != Kind::unknown; };
  // A title such as "B-H curve, M19" names both in one cell.
  const auto is_title = [](const std::string& text) { return plain_heading(text).find("b-h") != std::string::npos; };
  if (table.header_is_comment() || std::ranges::none_of(headings, is_known) ||
      std::ranges::any_of(table.header(), is_title)) {
    return std::nullopt;
  }
  throw InputError(table.where_header(),
                   fmt::format("no column is known to hold {}; {}", has(headings, Kind::h) ? "B, J or mu_r" : "H",
                               columns_hint(options)));
}

}  // namespace

BhPoint BhColumns::point(double of_field, double of_response) const {
  const double x = field.to_si * of_field;
  const double y = response.to_si * of_response;
  if (field.kind == Kind::permeability) return {y == 0 ? 0 : y / (mu0 * x), y};
  if (response.kind == Kind::polarization) return {x, y + mu0 * x};
  if (response.kind == Kind::magnetization) return {x, mu0 * (x + y)};
  return {x, response.kind == Kind::permeability ? mu0 * y * x : y};
}

std::string BhColumns::described() const {
  const auto of = [](const Column& column) {
    constexpr std::array names{"", "H", "B", "the polarization J", "the magnetization M", "mu_r"};
    constexpr std::array usual_units{"", " in A/m", " in T", " in T", " in A/m", ""};
    const auto kind = static_cast<size_t>(column.kind);
    return fmt::format("{}{} in column {}", names[kind], column.unit.empty() ? usual_units[kind] : " in " + column.unit,
                       column.index + 1);
  };
  return fmt::format("{}, and {}", of(field), of(response));
}

bool could_be_curve(const Table& table) {
  const std::vector<Heading> headings = headings_of(table);
  if (has(headings, Kind::h) || (has(headings, Kind::b) && has(headings, Kind::permeability))) return true;
  return (table.header().empty() || table.header_is_comment()) && has_two_bare_columns(table);
}

BhColumns find_bh_columns(const Table& table, const TableOptions& options, Warnings& warnings) {
  const std::optional<BhColumns> named = by_header(table, options);
  BhColumns columns = named ? *named : by_numbers(table, options, warnings);
  if (options.columns.empty()) warn_of_stray_units(table, columns, options, warnings);
  return columns;
}

}  // namespace emnet
