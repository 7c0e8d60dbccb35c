#include "io/files.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <memory>
#include <random>
#include <system_error>
#include <utility>

namespace emnet {
namespace {

namespace fs = std::filesystem;

constexpr size_t largest_file = size_t{256} << 20U;

std::string last_system_error() { return std::generic_category().message(errno); }

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<unsigned, 4> leads{0x00, 0xC0, 0xE0, 0xF0};
  const unsigned extra = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
  text += static_cast<char>(leads[extra] | (code >> (6 * extra)));
  for (unsigned k = extra; k > 0; --k) text += static_cast<char>(0x80U | ((code >> (6 * (k - 1))) & 0x3FU));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](size_t at) {
    return static_cast<char32_t>(static_cast<unsigned char>(bytes[at + (big_endian ? 0 : 1)]) * 256U +
                                 static_cast<unsigned char>(bytes[at + (big_endian ? 1 : 0)]));
  };
  std::string text;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xDC00 && at + 3 < bytes.size()) {
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
    }
    append_utf8(text, code);
  }
  return text;
}

std::string decoded(std::string bytes) {
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) bytes = from_utf16(bytes, bytes[0] == '\xFE');
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  size_t kept = 0;
  for (size_t at = 0; at < bytes.size(); ++at) {
    if (bytes[at] == '\r' && bytes[at + 1] == '\n') continue;
    bytes[kept++] = bytes[at] == '\r' ? '\n' : bytes[at];
  }
  bytes.resize(kept);
  return bytes;
}

}  // namespace

SourceFile read_text_file(const fs::path& path, const Location& named_at) {
  const auto refusal = [&](const std::string& cause) {
    return InputError(named_at, fmt::format("cannot read '{}': {}", path.string(), cause));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.string().c_str(), "rb"), std::fclose);
  if (!file) throw refusal(last_system_error());
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (const size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > largest_file) throw refusal("it is larger than 256 MB");
  }
  if (std::ferror(file.get()) != 0) throw refusal(last_system_error());
  return decode_text(path.string(), std::move(bytes), named_at);
}

SourceFile decode_text(std::string name, std::string bytes, const Location& named_at) {
  SourceFile source{std::move(name), decoded(std::move(bytes))};
  if (source.text.find('\0') != std::string::npos) {
    throw InputError(named_at, fmt::format("cannot read '{}': it is not a text file; save it as UTF-8", source.name));
  }
  return source;
}

const SourceFile& NamedFiles::read(const std::string& name, const Location& named_at) {
  if (const auto kept = contents_.find(name); kept != contents_.end()) return kept->second;
  if (!folder_) throw InputError(named_at, fmt::format("cannot read '{}': the packed model does not hold it", name));
  return contents_.emplace(name, read_text_file(*folder_ / name, named_at)).first->second;
}

Output::Output(fs::path path) : target_(std::move(path)) {
  if (target_.empty()) return;
  std::error_code ignored;
  const fs::file_status status = fs::status(target_, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    stream_ = std::fopen(target_.string().c_str(), "wb");  // a pipe or a device cannot be replaced
  } else {
    if (fs::exists(status) && fs::is_symlink(target_, ignored)) target_ = fs::canonical(target_);
    temporary_ = target_;
    temporary_ += fmt::format(".{:08x}.part", std::random_device()());
    stream_ = std::fopen(temporary_.string().c_str(), "wbx");
    if (stream_ != nullptr && fs::exists(status)) fs::permissions(temporary_, status.permissions(), ignored);
  }
  if (stream_ == nullptr) fail();
}

Output::~Output() {
  if (stream_ != nullptr && stream_ != stdout) static_cast<void>(std::fclose(stream_));
  std::error_code ignored;
  if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void Output::fail() const {
  throw InputError(fmt::format("cannot write {}: {}", target_.empty() ? "the output" : "'" + target_.string() + "'",
                               last_system_error()));
}

void Output::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stream_) != text.size()) fail();
}

void Output::commit() {
  if (std::fflush(stream_) != 0) fail();
  if (stream_ != stdout && std::fclose(std::exchange(stream_, nullptr)) != 0) fail();
  if (temporary_.empty()) return;
  std::error_code error;
  fs::rename(temporary_, target_, error);
  if (error) throw InputError(fmt::format("cannot write '{}': {}", target_.string(), error.message()));
  temporary_.clear();
}

}  // namespace emnet
