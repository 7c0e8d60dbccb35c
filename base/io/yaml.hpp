#pragma once

#include <deque>
#include <memory>
#include <set>

#include "base/io/yaml_node.hpp"

namespace emnet {

struct YamlValue;

/// One YAML document, from yaml-cpp's parser. Repeated keys, cyclic aliases and further documents are errors; `<<`
/// merges.
class YamlDocument {
 public:
  explicit YamlDocument(SourceFile source);

  /// The document `name` that `write_yaml` makes of `root`. A value under the root that has an origin is located there.
  YamlDocument(std::string name, const YamlValue& root);

  YamlDocument(const YamlDocument&) = delete;
  YamlDocument& operator=(const YamlDocument&) = delete;

  const YamlNode& root() const { return *root_; }
  const SourceFile& source() const { return source_; }

 private:
  void locate_at_origins(const YamlNode& node, const YamlValue& value);

  SourceFile source_;
  std::set<std::shared_ptr<const SourceFile>> origins_;
  std::deque<YamlNode> nodes_;
  const YamlNode* root_ = nullptr;
};

}  // namespace emnet
