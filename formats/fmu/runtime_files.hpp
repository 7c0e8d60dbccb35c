#pragma once

#include "formats/fmu/zip_archive.hpp"

namespace emnet {

/// The sources in src/fmu/ and the library built from them, by their files' names.
std::vector<EmbeddedFile> runtime_files();

}  // namespace emnet
