#include "interfaces/cli/shipped_files.hpp"

#include <vector>

namespace emnet {

std::span<const ShippedFile> shipped_files() {
  static const std::vector<ShippedFile> files{
#include "shipped_files.inc"
  };
  return files;
}

}  // namespace emnet
