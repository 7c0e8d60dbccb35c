#include "base/io/files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <system_error>

#include "base/core/limits.hpp"
#include "base/io/encoding.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;

InputError unreadable(const std::string& name, const Location& named_at, std::string_view cause) {
  return {named_at, fmt::format("cannot read '{}': {}", name, cause)};
}

std::string bytes_of(const fs::path& path, const Location& named_at) {
  const auto system_error = [&] { return unreadable(path.string(), named_at, std::generic_category().message(errno)); };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.string().c_str(), "rb"), std::fclose);
  if (!file) throw system_error();
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    if (bytes.size() + count > limits::file_bytes) {
      throw unreadable(path.string(), named_at, fmt::format("it is larger than {} MB", limits::file_bytes >> 20U));
    }
    bytes.append(block.data(), count);
  }
  if (std::ferror(file.get()) != 0) throw system_error();
  return bytes;
}

}  // namespace

bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\3\4"); }

SourceFile read_text_file(const fs::path& path, const Location& named_at) {
  return decode_text(path.string(), bytes_of(path, named_at), named_at);
}

SourceFile read_table_file(const fs::path& path, const Location& named_at) {
  std::string bytes = bytes_of(path, named_at);
  if (is_workbook(bytes)) return {path.string(), std::move(bytes), "a workbook"};
  if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw unreadable(path.string(), named_at,
                     "it is an .xls workbook, or one with a password; save it as .xlsx or CSV");
  }
  return decode_text(path.string(), std::move(bytes), named_at);
}

SourceFile decode_text(std::string name, std::string bytes, const Location& named_at) {
  try {
    DecodedText decoded = decode(std::move(bytes));
    return {std::move(name), std::move(decoded.text), decoded.encoding, decoded.guessed};
  } catch (const ValueError& error) {
    throw unreadable(name, named_at, error.what());
  }
}

const SourceFile& NamedFiles::read(const std::string& name, const Location& named_at) {
  if (const auto kept = contents_.find(name); kept != contents_.end()) return kept->second;
  if (!folder_) throw unreadable(name, named_at, "the packed model does not hold it");
  fs::path path = *folder_ / name;
  if (std::error_code absent; !fs::exists(path, absent)) {
    std::string with_slashes = name;  // as a model from Windows needs
    std::ranges::replace(with_slashes, '\\', '/');
    path = *folder_ / with_slashes;
  }
  if (observer_) observer_(path);
  return contents_.emplace(name, read_table_file(path, named_at)).first->second;
}

}  // namespace emnet
