#pragma once

namespace emnet {

/// As in the project's CMakeLists.txt, such as "0.1.0".
const char* project_version();

}  // namespace emnet
