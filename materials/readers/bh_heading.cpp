#include "materials/readers/bh_heading.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/core/constants.hpp"
#include "base/core/text.hpp"

namespace emnet {
namespace {

using Kind = BhColumn::Kind;

constexpr std::string_view gaps = " \t\n_,;:()[]{}";

struct KnownUnit {
  std::string_view name;
  Kind kind;  // h, b or permeability, for its dimension
  double size;
  std::string_view spellings;  // as `squashed` leaves them
};

constexpr auto known_units = std::to_array<KnownUnit>({
    {"A/m", Kind::h, 1,
     " a/m am-1 am apm aw/m at/m a/meter a/metre amp/m amps/m ampere/meter ampere/metre amperes/meter 安/米 安培/米 "},
    {"kA/m", Kind::h, 1e3, " ka/m kam-1 kam kapm kat/m ka/meter 千安/米 "},
    {"A/cm", Kind::h, 100, " a/cm acm-1 acm apcm aw/cm at/cm 安/厘米 "},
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
    if (at > 0 && heading[at - 1] != '/' && heading[at - 1] != '-' &&
        gaps.find(heading[at - 1]) == std::string_view::npos)
      continue;
    const KnownUnit* unit = unit_spelled(std::string_view(heading).substr(at));
    // Not the kg of W/kg.
    if (unit == nullptr || (at > 1 && heading.substr(at - 2, 2) == "w/")) continue;
    heading.erase(at);
    return unit;
  }
  const size_t remark = heading.find(" at ");  // as in "A/m at 50 Hz"
  const KnownUnit* unit = remark == std::string::npos ? nullptr : unit_spelled(heading.substr(0, remark));
  if (unit != nullptr) heading.clear();
  return unit;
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
  if (has_any({"polari", "pol.", "intrinsic", "b-h", "\u0134", "极化"})) return Kind::polarization;
  if (has_any({"field strength", "field_strength", "fieldstrength", "intensity", "feldst", "magnetizing", "magnetising",
               "磁场强度", "磁界"}))
    return Kind::h;
  if (has_any({"flux dens", "flux_dens", "fluxdens", "induction", "induktion", "dichte", "磁感", "磁通密度", "磁束密度",
               "磁密"}))
    return Kind::b;
  if (has_any({"magnetization", "magnetisation", "magnetisierung", "4\u03c0m", "4pim", "mu0m", "mu0 m", "mu_0 m",
               "磁化强度"}))
    return Kind::magnetization;
  const std::vector<std::string> words = words_of(name);
  if (words[0] == "m" && (words.size() == 1 || words[1].empty())) return Kind::magnetization;
  for (size_t k = 0; k < words.size(); ++k) {
    std::string word = words[k];
    if (word == "mu0" || (word == "mu" && k + 1 < words.size() && words[k + 1] == "0")) continue;
    if (word.starts_with("mu0")) word.erase(0, 3);
    if (word == "mu" || word == "mur" || word == "ur" || word == "murel" || word == "mua") return Kind::permeability;
    if (word == "bi" || word == "js") return Kind::polarization;
    while (word.size() > 1 && is_digit(word.back()) && word[0] == 'j') word.pop_back();  // J50
    for (const std::string_view ending : {"", "m", "max", "peak", "pk", "data", "rms", "eff"}) {
      if (word.empty() || word.substr(1) != ending) continue;
      if (word[0] == 'h') return Kind::h;
      if (word[0] == 'b') return Kind::b;
      if (word[0] == 'j') return Kind::polarization;
    }
  }
  return Kind::unknown;
}

}  // namespace

BhColumn read_bh_heading(const std::string& text, size_t index) {
  std::string name = plain_heading(text);
  const KnownUnit* unit = take_unit(name);
  BhColumn column{index, kind_named(name)};
  const auto has = [&](std::string_view part) { return name.find(part) != std::string::npos; };
  if (has("rms") || has("heff") || has("h_eff") || has("有效"))
    column.fault = "it holds RMS values, and a curve needs peaks";
  if (has("x10") || has("\u00d710") || (has("10") && !has("hz") && name.find_first_of("([/") != std::string::npos)) {
    column.fault = "it seems to have a power of ten";
  }
  if (unit == nullptr) {
    const bool is_pure = column.kind == Kind::permeability;
    if (!is_pure && name.find_first_of("([/") != std::string::npos) column.fault = "its unit is not known";
    return column;
  }
  if (column.kind == Kind::unknown) {
    column.kind = unit->kind;
    column.is_guessed = unit->kind == Kind::b && name.find_first_not_of(gaps) != std::string::npos;
  }
  if (column.kind == Kind::magnetization && unit->kind == Kind::b)
    column.kind = Kind::polarization;  // mu0 M, or 4 pi M
  column.unit = unit->name;
  column.to_si = unit->size;
  const bool is_in_amperes = column.kind == Kind::h || column.kind == Kind::magnetization;
  if (is_in_amperes && unit->kind == Kind::b && (has("mu0") || has("mu_0"))) {
    column.to_si /= mu0;
  } else if (unit->kind != (is_in_amperes ? Kind::h : (column.kind == Kind::polarization ? Kind::b : column.kind))) {
    column.fault = fmt::format("it cannot be in {}", unit->name);
  }
  return column;
}

std::optional<std::string_view> unusual_unit_in(std::string_view text, Kind kind) {
  std::string words = plain_heading(text);
  std::ranges::replace_if(
      words, [](char c) { return gaps.find(c) != std::string_view::npos; }, ' ');
  for (const std::string& word : split(words, ' ')) {
    const KnownUnit* unit = unit_spelled(word);
    const bool may_be_mass = word == "g" || word == "kg";
    if (unit != nullptr && unit->kind == kind && unit->size != 1 && !may_be_mass) return unit->name;
  }
  return std::nullopt;
}

}  // namespace emnet
