#include "networks/format/entry_walk.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/core/limits.hpp"
#include "base/core/text.hpp"
#include "networks/description/repeat.hpp"

namespace emnet {
namespace {

/// Ends the counting of entries.
struct TooMany {
  const YamlNode* entry;
};

}  // namespace

const std::string& index_name_of(const YamlNode& index) {
  if (!Expression::is_variable_name(index.scalar("'index'"))) index.fail("'index' must be a name, such as k");
  return index.text;
}

EntryWalk::EntryWalk(const Parameters& parameters, std::span<const Dual> values, Grammar grammar)
    : parameters_(parameters), grammar_(std::move(grammar)), given_(grammar_.inherited.size()), scope_ids_{{{}, 0}} {
  for (const Dual& value : values) values_.emplace_back(value.value);
}

void EntryWalk::walk(const YamlNode& list, const Visitor& visit) {
  try {
    size_t count = 0;
    count_entries(list, count);
  } catch (const TooMany& excess) {
    excess.entry->fail("with this repeat written out, the model has over 2 million entries");
  }
  walk_list(list, visit);
  for (const YamlNode* key : offered_keys_) {
    if (!taken_.contains(key)) key->fail(fmt::format("'{}' has no effect here", key->text));
  }
}

/// The nodes of an element's row count too. Any other fault is left for the walk, which meets them in their order.
void EntryWalk::count_entries(const YamlNode& list, size_t& count) {
  for (const YamlNode* entry : list.items) {
    const YamlNode* repetition = entry->find("repeat");
    const YamlNode* children = entry->find(grammar_.children);
    const auto add = [&](size_t more) {
      count += more;
      if (count > limits::entries) throw TooMany{repetition != nullptr ? repetition : entry};
    };
    const auto count_inside = [&] {
      if (children != nullptr) count_entries(*children, count);
      for (const auto& [key, value] : entry->members) {
        if (value != repetition && value->find("count") != nullptr)
          add(std::min(count_of(value->at("count")), limits::row_nodes));
      }
    };
    try {
      add(repetition == nullptr ? 1 : std::max<size_t>(count_of(repetition->at("count")), 1));
      repetition == nullptr ? count_inside()
                            : repeat(index_name_of(repetition->at("index")), repetition->at("count"), count_inside);
    } catch (const InputError&) {
      if (!indices_.empty()) throw;
    }
  }
}

void EntryWalk::walk_list(const YamlNode& list, const Visitor& visit) {
  for (const YamlNode* entry : list.list(fmt::format("the {}", grammar_.children))) {
    entry->map("an entry");
    const YamlNode* repetition = entry->find("repeat");
    if (repetition == nullptr) {
      visit_once(*entry, visit);
      continue;
    }
    description::allow_keys_of<description::Repeat>(*repetition);
    repeat(index_name_of(repetition->at("index")), repetition->at("count"), [&] { visit_once(*entry, visit); });
  }
}

void EntryWalk::visit_once(const YamlNode& entry, const Visitor& visit) {
  const std::vector<Given> outer = given_;
  for (const auto& [key, value] : entry.members) {
    const size_t slot = slot_of(key->text);
    if (slot == given_.size()) continue;
    given_[slot] = {key, value};
    if (!value->is_list()) continue;
    if (indices_.empty())
      value->fail(fmt::format("a list for '{}' is read by a repeat's index, and there is no repeat here", key->text));
    if (value->items.empty()) value->fail(fmt::format("the list for '{}' is empty", key->text));
    given_[slot].value = value->items[indices_.back() % value->items.size()];
  }

  const YamlNode* children = entry.find(grammar_.children);
  const size_t leaves_before = leaves_;
  if (children == nullptr) ++leaves_;
  visit(entry, [&] {
    if (children != nullptr) walk_list(*children, visit);
  });
  for (size_t slot = 0; slot < given_.size() && leaves_ > leaves_before; ++slot) {
    const YamlNode* key = given_[slot].key;
    if (key != outer[slot].key && offered_.insert(key).second) offered_keys_.push_back(key);
  }
  given_ = outer;
}

size_t EntryWalk::slot_of(std::string_view key) const {
  return std::ranges::find(grammar_.inherited, key) - grammar_.inherited.begin();
}

const YamlNode* EntryWalk::peek(std::string_view key) const { return given_[slot_of(key)].value; }

const YamlNode* EntryWalk::take(std::string_view key) {
  const Given& given = given_[slot_of(key)];
  taken_.insert(given.key);
  return given.value;
}

size_t EntryWalk::count_of(const YamlNode& count) {
  return whole_number(formula(count, "count", Quantity::number), Sign::not_negative);
}

void EntryWalk::repeat(const std::string& index_name, const YamlNode& count, const std::function<void()>& body) {
  const size_t times = count_of(count);
  if (times > limits::entries) count.fail("with this repeat written out, the model has over 2 million entries");
  index_names_.push_back(index_name);
  const int outer_scope = std::exchange(scope_, scope_ids_.emplace(index_names_, scope_ids_.size()).first->second);
  const auto leave = [&] {
    indices_.pop_back();
    index_names_.pop_back();
    scope_ = outer_scope;
  };
  try {
    for (indices_.push_back(0); static_cast<size_t>(indices_.back()) < times; ++indices_.back()) body();
  } catch (...) {
    leave();
    throw;
  }
  leave();
}

const Formula& EntryWalk::formula(const YamlNode& node, std::string_view key, Quantity quantity) {
  return formula(node, node.text, key, quantity);
}

const Formula& EntryWalk::formula(const YamlNode& node, std::string_view text, std::string_view key,
                                  Quantity quantity) {
  const std::tuple place(text.data(), scope_, quantity);
  if (const auto known = formulas_.find(place); known != formulas_.end()) return known->second;
  const auto resolve = [this](std::string_view name) {
    for (auto depth = static_cast<int>(index_names_.size()); depth > 0; --depth) {
      if (index_names_[depth - 1] == name) return -depth;
    }
    if (const std::optional<int> parameter = parameters_.find(name)) return *parameter;
    std::vector<std::string> known = index_names_;
    known.insert(known.end(), parameters_.names().begin(), parameters_.names().end());
    throw ValueError(unknown_name("parameter", name, known));
  };
  Formula parsed(node, text, key, resolve);
  parsed.settle_units(parameters_.scope(), unit_of(quantity));
  return formulas_.emplace(place, std::move(parsed)).first->second;
}

double EntryWalk::fix(const Formula& formula, Sign sign) {
  fixed_parameters_.insert(formula.parameters().begin(), formula.parameters().end());
  return formula.evaluate(values_, indices_, sign).value;
}

double EntryWalk::fixed_value(const YamlNode& node, std::string_view key, Quantity quantity, Sign sign) {
  return fix(formula(node, key, quantity), sign);
}

long EntryWalk::whole_number(const Formula& formula, Sign sign) {
  const double value = fix(formula, sign);
  if (std::abs(value) > 1e15) formula.fail(fmt::format("is too large: {:g}", value));
  if (std::abs(value - std::round(value)) > 1e-9)
    formula.fail(fmt::format("needs a whole number, but has {:.10g}", value));
  return std::lround(value);
}

std::string EntryWalk::name(const YamlNode& node, std::string_view key) {
  if (node.kind != YamlNode::Kind::scalar || node.text.empty()) {
    node.fail(fmt::format("'{}' must be a name; one that starts with '{{' needs quotes", key));
  }
  std::string result;
  std::string_view rest = node.text;
  for (size_t open = rest.find('{'); open != std::string_view::npos; open = rest.find('{')) {
    const size_t close = rest.find('}', open);
    if (close == std::string_view::npos) node.fail("a '}' is missing in this name");
    result += rest.substr(0, open);
    result += std::to_string(
        whole_number(formula(node, rest.substr(open + 1, close - open - 1), key, Quantity::number), Sign::any));
    rest.remove_prefix(close + 1);
  }
  return result.append(rest);
}

std::string EntryWalk::label(const YamlNode& node) {
  const std::string& text = node.scalar("'name'");
  try {
    return indices_.empty() ? text : name(node, "name");
  } catch (const InputError&) {
    return text;
  }
}

bool EntryWalk::fits(std::span<const Dual> values) const {
  return std::ranges::all_of(fixed_parameters_, [&](int p) { return values[p].value == values_[p].value; });
}

}  // namespace emnet
