#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "base/io/files.hpp"
#include "base/io/yaml.hpp"

namespace emnet {

/// A section with nothing under it counts as absent.
const YamlNode* section_of(const YamlNode& root, std::string_view key);

/// The name of the unit under `units`, or "m".
std::string_view length_unit_of(const YamlNode& root);

/// The parameters and materials of a model and of the files that it includes. A file's own entry wins over one that it
/// includes. It owns those files' documents, and throws located InputErrors.
class Includes {
 public:
  using Members = std::vector<YamlNode::Member>;

  Includes(const YamlNode& root, NamedFiles& files);

  const Members& parameters() const { return all_.parameters; }
  const Members& materials() const { return all_.materials; }

  /// A path that one of these files writes, as from the model's folder.
  std::string path_of(const YamlNode& written, std::string_view key) const;

 private:
  struct Shared {
    Members parameters, materials;
  };

  Shared read(const YamlNode& root, NamedFiles& files);
  const Shared& include(const YamlNode& name, NamedFiles& files);

  std::string_view length_unit_;
  std::deque<YamlDocument> documents_;
  std::map<const SourceFile*, std::filesystem::path> folders_;
  std::map<std::string, std::optional<Shared>> by_path_;  // nothing while it is being read
  size_t bytes_ = 0;
  Shared all_;
};

}  // namespace emnet
