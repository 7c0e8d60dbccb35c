#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace emnet {

/// A zip archive in memory. Its methods throw a ValueError if it is damaged or unpacks to more than its budget.
class ZipReader {
 public:
  /// `bytes` must outlive it. `budget` is for all the files that are read, in bytes.
  ZipReader(std::string_view bytes, size_t budget);
  ZipReader(const ZipReader&) = delete;
  ZipReader& operator=(const ZipReader&) = delete;

  /// Nothing if there is no such file. Its path may be in any case, with either slash, and with or without %-escapes.
  std::optional<std::string> read(const std::string& path);
  bool has(const std::string& path) const;

 private:
  struct Cursor {
    std::string_view bytes;
    size_t at = 0;
  };

  void list_files();

  Cursor cursor_;
  std::map<std::string, std::array<std::uint64_t, 2>> positions_;  // as minizip gives them
  size_t budget_, spent_ = 0;
  std::unique_ptr<void, int (*)(void*)> archive_;
};

}  // namespace emnet
