#include "io/zip_reader.hpp"

#include <fmt/core.h>
#include <minizip/unzip.h>

#include <array>

#include "base/error.hpp"

namespace emnet {
namespace {

[[noreturn]] void refuse_damage() { throw ValueError("it is damaged or cut short"); }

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
}

std::optional<std::string> ZipReader::read(const std::string& path) {
  constexpr int in_any_case = 2;
  if (unzLocateFile(archive_.get(), path.c_str(), in_any_case) != UNZ_OK) return std::nullopt;
  if (unzOpenCurrentFile(archive_.get()) != UNZ_OK) refuse_damage();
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
