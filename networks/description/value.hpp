#pragma once

#include <array>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/io/yaml_value.hpp"

namespace emnet::description {

/// A number, an expression or a name, as a model file would have it. It is kept as text, because the digits of a
/// polygon's corner also say how far it was rounded.
class Value {
 public:
  /// Not given: its key is left out.
  Value() = default;

  /// In the fewest digits that give this number again. Throws a ValueError unless it is finite.
  Value(double number);
  template <std::integral Whole>
  Value(Whole number) : text_(std::to_string(number)) {}
  Value(std::string text) : text_(std::move(text)) {}
  Value(const char* text) : text_(text) {}

  /// The same value, whose errors and warnings point to `origin`.
  Value from(Origin origin) const;

  bool given() const { return text_.has_value(); }

  /// Empty if it is not given.
  std::string_view text() const { return text_ ? std::string_view(*text_) : std::string_view(); }

  /// Nothing unless it is a plain number, without a unit.
  std::optional<double> number() const;

  const Origin& origin() const { return origin_; }

 private:
  std::optional<std::string> text_;
  Origin origin_;
};

/// `[x, y]` or `[from, to]`. Its key is left out if neither is given.
using Pair = std::array<Value, 2>;

using List = std::vector<Value>;
using ValueOrList = std::variant<Value, List>;

/// Things by the user's names for them, in their order.
template <class Thing>
class Named {
 public:
  struct Entry {
    Value name;
    Thing thing;
  };

  Named() = default;
  Named(std::initializer_list<Entry> entries) : entries_(entries) {}

  /// Null if there is none of this name.
  const Thing* find(std::string_view name) const {
    for (const Entry& entry : entries_) {
      if (entry.name.text() == name) return &entry.thing;
    }
    return nullptr;
  }

  /// Adds one if there is none of this name. As in a vector, that moves the others.
  Thing& operator[](std::string_view name) {
    for (Entry& entry : entries_) {
      if (entry.name.text() == name) return entry.thing;
    }
    return add(std::string(name));
  }

  /// For a name that is known to be new, without the search.
  Thing& add(Value name) { return entries_.emplace_back(Entry{std::move(name), {}}).thing; }

  void erase(std::string_view name) {
    std::erase_if(entries_, [&](const Entry& entry) { return entry.name.text() == name; });
  }

  size_t size() const { return entries_.size(); }
  bool empty() const { return entries_.empty(); }
  auto begin() { return entries_.begin(); }
  auto end() { return entries_.end(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  std::vector<Entry> entries_;
};

}  // namespace emnet::description
