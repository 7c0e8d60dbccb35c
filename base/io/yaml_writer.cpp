#include "base/io/yaml_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "base/io/yaml_scalar.hpp"

namespace emnet {
namespace {

class YamlWriter {
 public:
  std::string write(const YamlValue& root) && {
    refuse_bad_keys(root);
    if (root.items.empty()) return on_one_line(root, false) + '\n';
    write_block(root, 0);
    return std::move(text_);
  }

 private:
  static constexpr size_t line_width = 120;
  static constexpr size_t longest_key = 1000;  // YAML looks for a key's colon within 1,024 characters

  static bool is_map(const YamlValue& value) { return value.kind == YamlNode::Kind::map; }

  static void refuse_bad_keys(const YamlValue& value) {
    std::unordered_set<std::string_view> seen;
    for (const YamlValue& key : value.keys) {
      if (key.text == "<<") throw InputError(key.origin.location(), "'<<' merges maps in YAML, so it cannot be a name");
      if (!seen.insert(key.text).second)
        throw InputError(key.origin.location(), fmt::format("the key '{}' appears twice", key.text));
    }
    for (const YamlValue& item : value.items) refuse_bad_keys(item);
  }

  static std::string scalar(const YamlValue& value, bool in_brackets) {
    try {
      return yaml_scalar(value.text, in_brackets);
    } catch (const ValueError& error) {
      throw InputError(value.origin.location(), error.what());
    }
  }

  /// In braces, YamlDocument takes a key without a value for the rest of a number with a decimal comma.
  static bool needs_block(const YamlValue& value) {
    const auto is_null = [](const YamlValue& item) { return item.kind == YamlNode::Kind::null; };
    const auto is_long = [](const YamlValue& key) { return scalar(key, true).size() > longest_key; };
    if (value.items.empty()) return false;
    return value.is_block || (is_map(value) && std::ranges::any_of(value.items, is_null)) ||
           std::ranges::any_of(value.keys, is_long) || std::ranges::any_of(value.items, needs_block);
  }

  static std::string on_one_line(const YamlValue& value, bool in_brackets) {
    if (value.kind == YamlNode::Kind::null) return "null";
    if (value.kind == YamlNode::Kind::scalar) return scalar(value, in_brackets);
    std::string line(1, is_map(value) ? '{' : '[');
    for (size_t k = 0; k < value.items.size(); ++k) {
      if (k > 0) line += ", ";
      if (is_map(value)) line += scalar(value.keys[k], true) + ": ";
      line += on_one_line(value.items[k], true);
    }
    return line + (is_map(value) ? '}' : ']');
  }

  size_t column() const { return text_.size() - (text_.rfind('\n') + 1); }

  /// The first item goes on the present line, which may hold the dash of a list around it.
  void write_block(const YamlValue& value, size_t indent) {
    for (size_t k = 0; k < value.items.size(); ++k) {
      text_.append(indent - column(), ' ');
      if (!is_map(value)) {
        text_ += '-';
      } else if (const std::string key = scalar(value.keys[k], false); key.size() > longest_key) {
        text_ += fmt::format("? {}\n{}:", key, std::string(indent, ' '));
      } else {
        text_ += key + ':';
      }
      write_item(value.items[k], indent + 2, is_map(value));
    }
  }

  void write_item(const YamlValue& item, size_t indent, bool follows_key) {
    if (!needs_block(item)) {
      const std::string line = on_one_line(item, false);
      if (item.items.empty() || column() + 1 + line.size() <= line_width) {
        text_ += ' ' + line + '\n';
        return;
      }
      if (!is_map(item)) return write_wrapped(item, indent);
    }
    if (follows_key) text_ += '\n';
    write_block(item, indent);
  }

  /// Fills the lines, so that a long polygon or table does not take one for each point.
  void write_wrapped(const YamlValue& list, size_t indent) {
    text_ += " [";
    for (const YamlValue& item : list.items) {
      const std::string part = on_one_line(item, true) + (&item == &list.items.back() ? ']' : ',');
      if (&item != &list.items.front())
        text_ += column() + 1 + part.size() > line_width ? '\n' + std::string(indent, ' ') : std::string(" ");
      text_ += part;
    }
    text_ += '\n';
  }

  std::string text_;
};

}  // namespace

std::string write_yaml(const YamlValue& root) { return YamlWriter().write(root); }

}  // namespace emnet
