#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <string_view>

#include "base/core/error.hpp"

namespace emnet {

/// The file as UTF-8 with "\n" line ends. `named_at` is where the path was written, for the error if it cannot be read.
SourceFile read_text_file(const std::filesystem::path& path, const Location& named_at = {});

/// The same, except that a workbook keeps its bytes.
SourceFile read_table_file(const std::filesystem::path& path, const Location& named_at = {});

/// `read_text_file` for bytes that are already in memory.
SourceFile decode_text(std::string name, std::string bytes, const Location& named_at = {});

bool is_workbook(std::string_view bytes);

/// The files that a model names, kept as they are read so that it can travel without them.
class NamedFiles {
 public:
  using Contents = std::map<std::string, SourceFile>;  // by their paths from the model's folder
  using Observer = std::function<void(const std::filesystem::path&)>;

  /// `observer` is told of each file before it is read.
  explicit NamedFiles(std::filesystem::path folder, Observer observer = {})
      : folder_(std::move(folder)), observer_(std::move(observer)) {}

  /// These files and no others: the disk is never read.
  explicit NamedFiles(Contents contents) : contents_(std::move(contents)) {}

  /// As `read_table_file` does.
  const SourceFile& read(const std::string& name, const Location& named_at);
  const Contents& contents() const { return contents_; }

 private:
  std::optional<std::filesystem::path> folder_;
  Observer observer_;
  Contents contents_;
};

}  // namespace emnet
