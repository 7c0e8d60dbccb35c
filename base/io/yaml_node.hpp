#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <span>
#include "base/core/error.hpp"

namespace emnet {

/// A YAML value that remembers where it was written. The accessors throw an InputError if it is of another kind.
struct YamlNode {
  enum class Kind { null, scalar, list, map };

  struct Member {
    const YamlNode* key;
    const YamlNode* value;
  };

  Kind kind = Kind::null;
  bool quoted = false;
  Location where;
  std::string text;
  std::vector<const YamlNode*> items;
  std::vector<Member> members;

  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }

  /// `what` names the value in the error, such as "'depth'".
  const std::string& scalar(std::string_view what) const;
  const std::vector<const YamlNode*>& list(std::string_view what) const;
  const std::vector<Member>& map(std::string_view what) const;

  /// A map's value under `key`, or null.
  const YamlNode* find(std::string_view key) const;
  const YamlNode& at(std::string_view key) const;

  /// Refuses a map with any other key, and names the likely one.
  void allow_only(std::string_view what, const std::vector<std::string_view>& keys) const;

  /// The index of this scalar among `words`.
  int one_of(std::string_view what, const std::vector<std::string_view>& words) const;

  [[noreturn]] void fail(const std::string& message) const { throw InputError(where, message); }
};

/// The two items of a list such as `[x, y]`.
std::array<const YamlNode*, 2> pair_of(const YamlNode& node, std::string_view key);

/// The two values of a point or a vector, or in space two or three.
std::span<const YamlNode* const> coordinates_of(const YamlNode& node, std::string_view key, bool in_space);

/// A hint for a message, if the text has a sign that looks like one of YAML's own but is a letter to it.
std::string lookalike_in(std::string_view text);

}  // namespace emnet
