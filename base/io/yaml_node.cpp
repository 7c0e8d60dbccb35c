#include "base/io/yaml_node.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/core/text.hpp"

namespace emnet {
namespace {

using Kind = YamlNode::Kind;

std::string_view described(Kind kind) {
  switch (kind) {
    case Kind::null:
      return "empty";
    case Kind::scalar:
      return "a single value";
    case Kind::list:
      return "a list";
    case Kind::map:
      break;
  }
  return "a map of keys";
}

void require(const YamlNode& node, Kind kind, std::string_view what) {
  if (node.kind != kind)
    node.fail(fmt::format("{} must be {}, but is {}{}", what, described(kind), described(node.kind),
                          lookalike_in(node.text)));
}

}  // namespace

std::string lookalike_in(std::string_view text) {
  for (const auto& [sign, name] : {std::pair{"\uff1a", "full-width colon"},
                                   {"\uff0c", "full-width comma"},
                                   {"\u3000", "full-width blank"},
                                   {"\u00a0", "non-breaking space"}}) {
    if (text.find(sign) != std::string_view::npos)
      return fmt::format("; there is a {} here or just above, which YAML takes for a letter", name);
  }
  return {};
}

const std::string& YamlNode::scalar(std::string_view what) const {
  require(*this, Kind::scalar, what);
  return text;
}

const std::vector<const YamlNode*>& YamlNode::list(std::string_view what) const {
  require(*this, Kind::list, what);
  return items;
}

const std::vector<YamlNode::Member>& YamlNode::map(std::string_view what) const {
  require(*this, Kind::map, what);
  return members;
}

const YamlNode* YamlNode::find(std::string_view key) const {
  for (const Member& member : members) {
    if (member.key->text == key) return member.value;
  }
  return nullptr;
}

const YamlNode& YamlNode::at(std::string_view key) const {
  const YamlNode* value = find(key);
  if (value == nullptr) fail(fmt::format("the key '{}' is missing", key));
  return *value;
}

void YamlNode::allow_only(std::string_view what, const std::vector<std::string_view>& keys) const {
  for (const Member& member : map(what)) {
    if (std::find(keys.begin(), keys.end(), member.key->text) != keys.end()) continue;
    const std::string lookalike = lookalike_in(member.key->text);
    member.key->fail(
        unknown_name("key", member.key->text, {keys.begin(), lookalike.empty() ? keys.end() : keys.begin()}) +
        lookalike);
  }
}

int YamlNode::one_of(std::string_view what, const std::vector<std::string_view>& words) const {
  const auto found = std::find(words.begin(), words.end(), scalar(what));
  if (found == words.end()) fail(unknown_name(what, text, {words.begin(), words.end()}));
  return static_cast<int>(found - words.begin());
}

std::span<const YamlNode* const> coordinates_of(const YamlNode& node, std::string_view key, bool in_space) {
  if (!in_space) pair_of(node, key);
  if (!node.is_list() || node.items.size() < 2 || node.items.size() > 3)
    node.fail(fmt::format("'{}' must be a list of two or three values, as in [1, 2, 3]", key));
  return node.items;
}

std::array<const YamlNode*, 2> pair_of(const YamlNode& node, std::string_view key) {
  if (!node.is_list() || node.items.size() != 2) {
    const auto is_whole = [](const YamlNode* item) { return item->text.find('.') == std::string::npos; };
    const bool may_have_commas =
        (node.items.size() == 3 || node.items.size() == 4) && std::ranges::count_if(node.items, is_whole) >= 2;
    node.fail(fmt::format("'{}' must be a list of two values{}", key,
                          may_have_commas ? "; a decimal needs a point, not a comma" : ", as in [1, 2]"));
  }
  return {node.items[0], node.items[1]};
}

}  // namespace emnet
