#include "base/core/version.hpp"

namespace emnet {

const char* project_version() {
  return
#include "version.inc"
      ;
}

}  // namespace emnet
