#pragma once

#include "base/io/table.hpp"
#include "base/io/yaml.hpp"

namespace emnet {

/// Where a model names a table: by its file alone, or by `{file, PART, columns, decimal}`.
struct TableReference {
  /// `part` is "sheet" or "curve", the key that chooses one.
  TableReference(const YamlNode& node, std::string_view part);

  const YamlNode* file;
  TableOptions options;
};

}  // namespace emnet
