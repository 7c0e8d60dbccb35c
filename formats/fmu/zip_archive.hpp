#pragma once

#include <string>
#include <vector>

#include "base/core/embedded_file.hpp"

namespace emnet {

/// The bytes of a zip file. They hold no time, so the same files give the same archive.
std::string zip_archive(const std::vector<EmbeddedFile>& files);

}  // namespace emnet
