#include "base/io/zip_reader.hpp"

#include <fmt/core.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <charconv>

#include "base/core/error.hpp"
#include "base/core/text.hpp"

namespace emnet {
namespace {

[[noreturn]] void refuse_damage() { throw ValueError("it is damaged or cut short"); }

/// The format forbids backslashes and a leading slash, but some archivers on Windows write them.
std::string plain_path(std::string_view path) {
  std::string plain;
  for (size_t at = 0; at < path.size(); ++at) {
    unsigned byte = 0;
    const char* digits = path.data() + at + 1;
    const bool is_escape =
        path[at] == '%' && at + 2 < path.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    plain += is_escape ? static_cast<char>(byte) : path[at];
    at += is_escape ? 2 : 0;
  }
  std::ranges::replace(plain, '\\', '/');
  if (plain.starts_with("./") || plain.starts_with('/')) plain.erase(0, plain.find('/') + 1);
  return lowercase(plain);
}

}  // namespace

ZipReader::ZipReader(std::string_view bytes, size_t budget)
    : cursor_{bytes}, budget_(budget), archive_(nullptr, unzClose) {
  zlib_filefunc64_def calls{};
  calls.opaque = &cursor_;
  calls.zopen64_file = [](voidpf cursor, const void*, int) { return cursor; };
  calls.zread_file = [](voidpf, voidpf stream, void* into, uLong size) -> uLong {
    Cursor& cursor = *static_cast<Cursor*>(stream);
    const size_t count = cursor.bytes.copy(static_cast<char*>(into), size, cursor.at);
    cursor.at += count;
    return count;
  };
  calls.ztell64_file = [](voidpf, voidpf stream) -> ZPOS64_T { return static_cast<Cursor*>(stream)->at; };
  calls.zseek64_file = [](voidpf, voidpf stream, ZPOS64_T offset, int origin) -> long {
    Cursor& cursor = *static_cast<Cursor*>(stream);
    const size_t from =
        origin == ZLIB_FILEFUNC_SEEK_SET ? 0 : (origin == ZLIB_FILEFUNC_SEEK_CUR ? cursor.at : cursor.bytes.size());
    if (offset > cursor.bytes.size() - from) return -1;
    cursor.at = from + offset;
    return 0;
  };
  calls.zclose_file = [](voidpf, voidpf) { return 0; };
  calls.zerror_file = [](voidpf, voidpf) { return 0; };
  archive_.reset(unzOpen2_64("", &calls));
  if (!archive_) refuse_damage();
  list_files();
}

void ZipReader::list_files() {
  for (int status = unzGoToFirstFile(archive_.get()); status == UNZ_OK; status = unzGoToNextFile(archive_.get())) {
    std::array<char, 512> name{};
    unz_file_info64 facts{};
    unz64_file_pos position{};
    if (unzGetCurrentFileInfo64(archive_.get(), &facts, name.data(), name.size() - 1, nullptr, 0, nullptr, 0) !=
            UNZ_OK ||
        unzGetFilePos64(archive_.get(), &position) != UNZ_OK)
      refuse_damage();
    positions_.try_emplace(plain_path(name.data()),
                           std::array{static_cast<std::uint64_t>(position.pos_in_zip_directory),
                                      static_cast<std::uint64_t>(position.num_of_file)});
  }
}

bool ZipReader::has(const std::string& path) const { return positions_.contains(plain_path(path)); }

std::optional<std::string> ZipReader::read(const std::string& path) {
  const auto found = positions_.find(plain_path(path));
  if (found == positions_.end()) return std::nullopt;
  unz64_file_pos position{};
  position.pos_in_zip_directory = found->second[0];
  position.num_of_file = found->second[1];
  if (unzGoToFilePos64(archive_.get(), &position) != UNZ_OK || unzOpenCurrentFile(archive_.get()) != UNZ_OK)
    refuse_damage();
  std::string content;
  std::array<char, 1U << 16U> block{};
  while (const int count = unzReadCurrentFile(archive_.get(), block.data(), block.size())) {
    if (count < 0) refuse_damage();
    spent_ += count;  // the size that the archive states may be false
    if (spent_ > budget_) throw ValueError(fmt::format("it unpacks to more than {} MB", budget_ >> 20U));
    content.append(block.data(), count);
  }
  if (unzCloseCurrentFile(archive_.get()) != UNZ_OK) refuse_damage();
  return content;
}

}  // namespace emnet
