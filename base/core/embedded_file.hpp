#pragma once

#include <string>
#include <string_view>

namespace emnet {

/// A file in memory. cmake/EmbedFiles.cmake compiles lists of them in, so that the program needs no data folder.
struct EmbeddedFile {
  std::string path;
  std::string_view bytes;
};

}  // namespace emnet
