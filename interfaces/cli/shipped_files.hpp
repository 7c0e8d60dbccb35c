#pragma once

#include <span>
#include <string_view>

namespace emnet {

struct ShippedFile {
  std::string_view path;  // in emnet's source, such as models/bsrm.yaml
  std::string_view text;
};

/// The models, their B-H tables and the schema, in the order of their paths. They are compiled in, so that the program
/// needs no data folder.
std::span<const ShippedFile> shipped_files();

}  // namespace emnet
