#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

#include "base/error.hpp"

namespace emnet {

/// The file as UTF-8 with "\n" line ends. `named_at` is where the path was written, for the error if it cannot be read.
SourceFile read_text_file(const std::filesystem::path& path, const Location& named_at = {});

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
  [[noreturn]] void fail() const;

  std::filesystem::path target_, temporary_;
  std::FILE* stream_ = stdout;
};

}  // namespace emnet
