#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "networks/format/parameters.hpp"

namespace emnet {

/// The value of an `index` key. Throws an InputError unless an expression could name it.
const std::string& index_name_of(const YamlNode& index);

/// Writes out the repeats and groups of a `network` or of `regions`, and reads formulas and names where their repeat
/// indices are in scope. It owns those formulas, each parsed once however often it is repeated.
class EntryWalk {
 public:
  struct Grammar {
    std::string_view children;                // the key that makes an entry a group
    std::vector<std::string_view> inherited;  // the keys that children inherit
  };

  /// Called for each repetition of each entry. `descend` walks a group's children, and does nothing for a leaf.
  using Visitor = std::function<void(const YamlNode& entry, const std::function<void()>& descend)>;

  EntryWalk(const Parameters& parameters, std::span<const Dual> values, Grammar grammar);

  /// Refuses too many entries before it visits any. At the end, refuses any inherited key that no entry took.
  void walk(const YamlNode& list, const Visitor& visit);

  /// The present entry's own or inherited value, a list being read cyclically; null if there is none.
  const YamlNode* peek(std::string_view key) const;
  const YamlNode* take(std::string_view key);

  const Formula& formula(const YamlNode& node, std::string_view key, Quantity quantity);
  const std::vector<int>& indices() const { return indices_; }

  /// The node's value now, for which the walk must be made again if it changes.
  double fixed_value(const YamlNode& node, std::string_view key, Quantity quantity, Sign sign = Sign::any);

  /// The text with each `{expression}` replaced by its whole-number value.
  std::string name(const YamlNode& node, std::string_view key);

  /// Any text. Within a repeat it is read as `name` does, if it can be.
  std::string label(const YamlNode& node);

  /// The value of a `count`.
  size_t count_of(const YamlNode& count);

  /// Calls `body` with the index `index_name` at each value from 0 to under `count`.
  void repeat(const std::string& index_name, const YamlNode& count, const std::function<void()>& body);

  /// Whether these values of the parameters would give the same entries, names and fixed values.
  bool fits(std::span<const Dual> values) const;

 private:
  struct Given {
    const YamlNode* key = nullptr;
    const YamlNode* value = nullptr;
  };

  void count_entries(const YamlNode& list, size_t& count);
  void walk_list(const YamlNode& list, const Visitor& visit);
  void visit_once(const YamlNode& entry, const Visitor& visit);
  const Formula& formula(const YamlNode& node, std::string_view text, std::string_view key, Quantity quantity);
  double fix(const Formula& formula, Sign sign);
  long whole_number(const Formula& formula, Sign sign);
  size_t slot_of(std::string_view key) const;

  const Parameters& parameters_;
  std::vector<Dual> values_;
  Grammar grammar_;
  std::vector<Given> given_;  // for each inherited key
  std::vector<const YamlNode*> offered_keys_;
  std::set<const YamlNode*> offered_, taken_;
  std::vector<std::string> index_names_;
  std::vector<int> indices_;
  std::map<std::vector<std::string>, int> scope_ids_;
  int scope_ = 0;
  std::map<std::tuple<const char*, int, Quantity>, Formula> formulas_;  // by the text's address and the scope
  std::set<int> fixed_parameters_;
  size_t leaves_ = 0;
};

}  // namespace emnet
