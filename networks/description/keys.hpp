#pragma once

#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

#include "base/io/yaml_node.hpp"

// Each part of a description has one table of its keys, `keys_of<Part>`. The table reads the part, writes it in the
// table's order, and tells the loader which keys to allow.
namespace emnet::description {

template <class Part, class Member>
struct Key {
  std::string_view name;  // empty for the member that takes all other keys
  Member Part::*member;
};

template <class Part, class Member>
constexpr Key<Part, Member> key(std::string_view name, Member Part::*member) {
  return {name, member};
}

/// For the keys that an element or a law declares itself.
template <class Part, class Member>
constexpr Key<Part, Member> other_keys(Member Part::*member) {
  return {{}, member};
}

template <class Part, class... Members>
struct KeyTable {
  // Every member is a whole number of pointers in size, so there is no padding.
  static_assert((sizeof(Members) + ...) == sizeof(Part), "each member needs one key, or it would not be written");

  std::string_view what;  // the part, in an error
  std::tuple<Key<Part, Members>...> keys;

  template <class Visit>
  constexpr void for_each(Visit visit) const {
    std::apply([&](const auto&... each) { (visit(each), ...); }, keys);
  }
};

template <class Part, class... Members>
constexpr KeyTable<Part, Members...> key_table(std::string_view what, Key<Part, Members>... keys) {
  return {what, {keys...}};
}

template <class Part>
inline constexpr std::nullptr_t keys_of = nullptr;

template <class Part>
concept HasKeys = !std::is_null_pointer_v<decltype(keys_of<Part>)>;

/// `except` are those that do not apply where the part stands.
template <class Part>
std::vector<std::string_view> key_names(std::initializer_list<std::string_view> except = {}) {
  std::vector<std::string_view> names =
      std::apply([](const auto&... each) { return std::vector<std::string_view>{each.name...}; }, keys_of<Part>.keys);
  std::erase(names, std::string_view());
  for (const std::string_view name : except) std::erase(names, name);
  return names;
}

/// Refuses a node that is no map or that has another key, and names the likely one.
template <class Part>
void allow_keys_of(const YamlNode& node, std::initializer_list<std::string_view> except = {}) {
  node.allow_only(keys_of<Part>.what, key_names<Part>(except));
}

}  // namespace emnet::description
