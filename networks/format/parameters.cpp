#include "networks/format/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/core/text.hpp"

namespace emnet {

Parameters::Parameters(const std::vector<YamlNode::Member>& entries, double metres_per_unit, const Assumed& assumed)
    : measures_(entries.size()), metres_per_unit_(metres_per_unit) {
  for (const auto& [key, value] : entries) {
    if (!Expression::is_variable_name(key->text)) {
      key->fail(fmt::format("'{}' cannot name a parameter: use letters, digits and _, a letter first, and not 'pi'",
                            key->text));
    }
    for (const std::string_view result : {"converged", "iterations", "residual", "coenergy"}) {
      if (key->text == result) key->fail(fmt::format("'{}' names a result, so it cannot name a parameter", result));
    }
    indices_[key->text] = static_cast<int>(names_.size());
    names_.push_back(key->text);
  }
  for (const auto& [key, value] : entries) formulas_.push_back(parse(*value, key->text));
  sort_by_dependence();
  for (const int p : order_) {
    measures_[p] = formulas_[p].settle_units(scope(), any_unit);
    if (const auto given = assumed.find(p); given != assumed.end()) {
      measures_[p] = {Measure::Basis::assumed, {given->second, given->second.plain_size(metres_per_unit)}};
    }
  }
}

void Parameters::sort_by_dependence() {
  std::vector<size_t> waiting;
  std::vector<std::vector<int>> users(names_.size());
  for (int p = 0; p < std::ssize(names_); ++p) {
    waiting.push_back(formulas_[p].parameters().size());
    for (const int used : formulas_[p].parameters()) users[used].push_back(p);
    if (waiting[p] == 0) order_.push_back(p);
  }
  for (size_t next = 0; next < order_.size(); ++next) {  // NOLINT(modernize-loop-convert): the list grows meanwhile
    for (const int user : users[order_[next]]) {
      if (--waiting[user] == 0) order_.push_back(user);
    }
  }
  if (order_.size() == names_.size()) return;

  // Following unresolved names for long enough must end inside a circle.
  const auto unresolved_in = [&](int p) {
    return *std::ranges::find_if(formulas_[p].parameters(), [&](int used) { return waiting[used] > 0; });
  };
  auto p = static_cast<int>(std::ranges::find_if(waiting, [](size_t count) { return count > 0; }) - waiting.begin());
  for (size_t step = 0; step < names_.size(); ++step) p = unresolved_in(p);
  std::vector<std::string> circle{names_[p]};
  for (int q = unresolved_in(p); q != p; q = unresolved_in(q)) circle.push_back(names_[q]);
  formulas_[p].fail(fmt::format("depends on itself: {} -> {}", joined(circle, " -> "), names_[p]));
}

std::optional<int> Parameters::find(std::string_view name) const {
  const auto found = indices_.find(name);
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

int Parameters::index_of(std::string_view name) const {
  if (const std::optional<int> index = find(name)) return *index;
  throw ValueError(unknown_name("parameter", name, names_));
}

UnitScope Parameters::scope(const std::vector<Measure>* further) const {
  return {metres_per_unit_, [this, further](int variable) {
            return variable < std::ssize(measures_) ? measures_[variable] : (*further)[variable - measures_.size()];
          }};
}

Formula Parameters::formula(const YamlNode& node, std::string_view key, std::string_view unit) const {
  Formula formula = parse(node, key);
  formula.settle_units(scope(), unit);
  return formula;
}

Formula Parameters::parse(const YamlNode& node, std::string_view key) const {
  return {node, node.text, key, [this](std::string_view name) { return index_of(name); }};
}

int Parameters::add(const std::string& name, Formula formula) {
  const auto index = static_cast<int>(names_.size());
  indices_[name] = index;
  names_.push_back(name);
  formulas_.push_back(std::move(formula));
  measures_.emplace_back();
  order_.push_back(index);
  return index;
}

bool Parameters::follows(const Formula& formula, int parameter) const {
  std::vector<bool> moved(names_.size());
  const auto is_moved = [&](int p) -> bool { return moved[p]; };
  for (const int p : order_) moved[p] = p == parameter || std::ranges::any_of(formulas_[p].parameters(), is_moved);
  return std::ranges::any_of(formula.parameters(), is_moved);
}

void Parameters::evaluate(std::span<const Setting> settings, std::span<const Seed> seeds,
                          std::vector<Dual>& values) const {
  values.assign(names_.size(), std::numeric_limits<double>::quiet_NaN());
  for (const Setting& setting : settings) values[setting.parameter] = setting.value;
  for (const int p : order_) {
    if (std::isnan(values[p].value)) values[p] = formulas_[p].evaluate(values);
    for (const Seed& seed : seeds) {
      if (seed.parameter == p) values[p].slopes = seed.slopes;
    }
  }
}

}  // namespace emnet
