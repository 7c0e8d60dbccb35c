#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "base/core/error.hpp"

namespace emnet {

/// A new folder, which goes with all that is in it.
class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::string name = std::filesystem::absolute(std::filesystem::temp_directory_path()) / "emnet-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw InputError(fmt::format("cannot make the folder {}: {}", name, std::strerror(errno)));
    }
    path_ = name;
  }
  ~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  const std::filesystem::path& path() const { return path_; }

  /// The bytes of a file in it.
  std::string read(const std::string& name) const {
    std::string bytes(std::filesystem::file_size(path_ / name), '\0');
    if (!std::ifstream(path_ / name, std::ios::binary).read(bytes.data(), std::ssize(bytes))) fail_to_write();
    return bytes;
  }

  [[noreturn]] void fail_to_write() const {
    throw InputError(fmt::format("cannot write a temporary file in {}; is it full?", path_.parent_path().string()));
  }

 private:
  std::filesystem::path path_;
};

}  // namespace emnet
