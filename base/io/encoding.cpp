#include "base/io/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <optional>

#include "base/core/error.hpp"

namespace emnet {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not of that encoding.
std::optional<std::string> converted(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw ValueError(fmt::format("this system cannot convert from {}; save it as UTF-8", encoding));
  }
  std::string text;
  char* in = bytes.data();
  size_t in_left = bytes.size();
  bool good = true;
  for (std::array<char, 1U << 16U> block{}; good && in_left > 0;) {
    char* out = block.data();
    size_t out_left = block.size();
    good = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1) || errno == E2BIG;
    text.append(block.data(), out);
  }
  iconv_close(converter);
  return good ? std::optional(std::move(text)) : std::nullopt;
}

/// By its mark or, without one, by the zero byte in each ASCII character. Null for an encoding of single bytes.
const char* wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view start = bytes.substr(0, 4096);
  std::array<size_t, 2> zeros{};
  for (size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0' ? 1 : 0;
  if (zeros[1] > start.size() / 8 && zeros[1] > 4 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > start.size() / 8 && zeros[0] > 4 * zeros[1]) return "UTF-16BE";
  return nullptr;
}

bool is_high(char byte) { return static_cast<unsigned char>(byte) >= 0x80; }

bool is_utf8(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const size_t size = is_high(text[at]) ? utf8_character_size(text.substr(at)) : 1;
    if (size == 0) return false;
    at += size;
  }
  return true;
}

/// Many texts are valid in both code pages. A common Chinese character is two high bytes, and stands beside others of
/// its kind; an accented letter stands alone or in a pair, inside a word of ASCII letters.
bool looks_chinese(std::string_view bytes) {
  const auto is_letter = [&](size_t at) {
    return at < bytes.size() && (bytes[at] | 0x20) >= 'a' && (bytes[at] | 0x20) <= 'z';
  };
  long lead = 0;
  for (size_t at = 0; at < bytes.size(); ++at) {
    const size_t first = at;
    while (at < bytes.size() && is_high(bytes[at])) ++at;
    const auto run = static_cast<long>(at - first);
    if (run == 0) continue;
    const bool is_sign =
        static_cast<unsigned char>(bytes[first]) <= 0xA9 && static_cast<unsigned char>(bytes[first]) >= 0xA1;
    const bool in_word = first > 0 && is_letter(first - 1) && is_letter(at);
    lead += run > 2 || (run == 2 && (is_sign || !in_word)) ? run / 2 : -1;
  }
  return lead > 0;
}

DecodedText as_utf8(std::string bytes) {
  if (const char* encoding = wide_encoding_of(bytes)) {
    std::optional<std::string> text = converted(bytes, encoding);
    if (!text) throw ValueError(fmt::format("it starts as {} but is damaged or cut short", encoding));
    return {std::move(*text), encoding};
  }
  if (is_utf8(bytes)) return {std::move(bytes), "UTF-8"};
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (looks_chinese(bytes)) {
    if (std::optional<std::string> text = converted(bytes, "GB18030")) return {std::move(*text), "GBK", true};
  }
  // Five bytes that Windows-1252 leaves undefined can stand in another code page's comments.
  const auto is_undefined = [](char byte) { return "\x81\x8D\x8F\x90\x9D"sv.find(byte) != std::string_view::npos; };
  std::ranges::replace_if(bytes, is_undefined, '?');
  return {converted(bytes, "WINDOWS-1252").value(), "Windows-1252", true};
}

void unify_line_ends(std::string& text) {
  size_t kept = std::min(text.find('\r'), text.size());
  for (size_t at = kept; at < text.size(); ++at) {
    // A program that writes "\r\n" to a text stream on Windows gives "\r\r\n".
    if (text[at] == '\r' && (text[at + 1] == '\n' || (text[at + 1] == '\r' && text[at + 2] == '\n'))) continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

size_t utf8_character_size(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const size_t size = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
  if (lead < 0xC0 || lead > 0xF4 || size > text.size()) return 0;
  unsigned code = lead & (0x7FU >> size);
  for (const unsigned char byte : text.substr(1, size - 1)) {
    if ((byte & 0xC0U) != 0x80U) return 0;
    code = code << 6U | (byte & 0x3FU);
  }
  constexpr std::array<unsigned, 3> least{0x80, 0x800, 0x10000};
  return code < least[size - 2] || (code >= 0xD800 && code < 0xE000) || code > 0x10FFFF ? 0 : size;
}

DecodedText decode(std::string bytes) {
  constexpr const char* not_text = "it is not a text file; save it as UTF-8";
  if (wide_encoding_of(bytes) == nullptr && bytes.find('\0') != std::string::npos) throw ValueError(not_text);
  DecodedText decoded = as_utf8(std::move(bytes));
  std::string& text = decoded.text;
  if (std::ranges::count(text, '\0') != 0) throw ValueError(not_text);
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end of file
  unify_line_ends(text);
  return decoded;
}

}  // namespace emnet
