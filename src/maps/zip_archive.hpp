#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace emnet {

struct ArchivedFile {
  std::string path;
  std::string_view bytes;
};

/// The bytes of a zip file. They hold no time, so the same files give the same archive.
std::string zip_archive(const std::vector<ArchivedFile>& files);

}  // namespace emnet
