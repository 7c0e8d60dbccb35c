#pragma once

#include <cstdio>
#include <filesystem>
#include <map>
#include <optional>
#include <string_view>

#include "base/error.hpp"

namespace emnet {

/// The file as UTF-8 with "\n" line ends. `named_at` is where the path was written, for the error if it cannot be read.
SourceFile read_text_file(const std::filesystem::path& path, const Location& named_at = {});

/// The same for a file's bytes that are already in memory.
SourceFile decode_text(std::string name, std::string bytes, const Location& named_at = {});

/// The files that a model names, kept as they are read so that it can travel without them.
class NamedFiles {
 public:
  using Contents = std::map<std::string, SourceFile>;  // by the name that the model writes

  explicit NamedFiles(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// These files and no others: the disk is never read.
  explicit NamedFiles(Contents contents) : contents_(std::move(contents)) {}

  const SourceFile& read(const std::string& name, const Location& named_at);
  const Contents& contents() const { return contents_; }

 private:
  std::optional<std::filesystem::path> folder_;
  Contents contents_;
};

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
