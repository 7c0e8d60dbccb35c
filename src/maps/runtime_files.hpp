#pragma once

#include "maps/zip_archive.hpp"

namespace emnet {

/// The sources in src/fmu/ and the library built from them, by their files' names. cmake/EmbedRuntime.cmake writes this
/// function, so that the program needs no data folder.
std::vector<ArchivedFile> runtime_files();

}  // namespace emnet
