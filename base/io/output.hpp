#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

#include "base/core/error.hpp"

namespace emnet {

/// Standard output for an empty path. A file is written beside its target and takes its place only at `commit`, so
/// that a failure leaves what was there. Every fault is an InputError.
class Output {
 public:
  explicit Output(std::filesystem::path path = {});
  ~Output();
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  void write(std::string_view text);
  void commit();

 private:
  std::filesystem::path target_, temporary_;
  std::FILE* stream_ = stdout;
  bool unnamed_ = false;  // `temporary_` does not exist yet
};

void write_whole(std::string_view text, const std::filesystem::path& path = {});

/// Whether the path is free or a plain file. A pipe or a device is written as it stands.
bool is_replaceable(const std::filesystem::path& path);

/// The file that a symbolic link leads to, or else the path itself.
std::filesystem::path link_target(const std::filesystem::path& path);

/// Brings the stream's file, `written`, onto the disk, and renames it to `target` with that one's permissions.
void replace_file(std::FILE* stream, const std::filesystem::path& written, const std::filesystem::path& target);

/// Throws an InputError with the cause that `errno` holds.
[[noreturn]] void fail_to_write(const std::filesystem::path& target);

}  // namespace emnet
