#pragma once

#include <deque>

#include "base/io/yaml_node.hpp"

namespace emnet {

/// One YAML document, from yaml-cpp's parser. Repeated keys, cyclic aliases and further documents are errors; `<<`
/// merges.
class YamlDocument {
 public:
  explicit YamlDocument(SourceFile source);
  YamlDocument(const YamlDocument&) = delete;
  YamlDocument& operator=(const YamlDocument&) = delete;

  const YamlNode& root() const { return *root_; }

 private:
  SourceFile source_;
  std::deque<YamlNode> nodes_;
  const YamlNode* root_ = nullptr;
};

}  // namespace emnet
