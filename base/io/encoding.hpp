#pragma once

#include <string>
#include <string_view>

namespace emnet {

struct DecodedText {
  std::string text;           // UTF-8, with "\n" line ends and no byte-order mark
  std::string_view encoding;  // what it was
  bool guessed = false;       // a code page, which no file declares
};

/// Tells UTF-8, UTF-16, UTF-32, Windows-1252 and GBK apart. Throws a ValueError for bytes that are not text.
DecodedText decode(std::string bytes);

/// The number of bytes in the text's first character, or 0 if they are not UTF-8.
size_t utf8_character_size(std::string_view text);

}  // namespace emnet
