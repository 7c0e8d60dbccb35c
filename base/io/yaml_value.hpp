#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/io/yaml_node.hpp"

namespace emnet {

/// A Location that keeps its file alive. The file need not be YAML.
struct Origin {
  std::shared_ptr<const SourceFile> file;
  int line = 0;
  int column = 0;

  Location location() const { return {file.get(), line, column}; }
};

/// A YAML value that is to be written. Unlike a YamlNode, it owns its parts.
struct YamlValue {
  YamlNode::Kind kind = YamlNode::Kind::null;
  std::string text;
  Origin origin;
  std::vector<YamlValue> keys;   // a map's, one for each item
  std::vector<YamlValue> items;  // a list's, or a map's values
  bool is_block = false;         // each item starts a line, even if all would fit on one

  /// Origins and layout do not count.
  bool operator==(const YamlValue& other) const {
    return kind == other.kind && text == other.text && keys == other.keys && items == other.items;
  }
};

}  // namespace emnet
