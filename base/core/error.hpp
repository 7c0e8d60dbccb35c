#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace emnet {

struct SourceFile {
  std::string name;
  std::string text;
  std::string_view encoding = "UTF-8";  // of the file; `text` is UTF-8 whatever that is
  bool encoding_is_guessed = false;
};

/// Where a value was written. Lines and columns count from 1; 0 is unknown.
struct Location {
  const SourceFile* file = nullptr;
  int line = 0;
  int column = 0;
};

/// "file:line: message".
std::string located(const Location& where, const std::string& message);

/// Something that the user gave is wrong. `what()` is the whole message, with the source line and a caret.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : InputError({}, message) {}
  InputError(const Location& where, const std::string& message);

  /// The parts of the message. They outlive the source; an unknown one is empty or 0.
  const std::string& file() const { return file_; }
  int line() const { return line_; }
  int column() const { return column_; }
  const std::string& cause() const { return cause_; }

 private:
  std::string file_, cause_;
  int line_, column_;
};

/// A wrong value, found by code that does not know where it was written. The caller makes it an InputError.
class ValueError : public std::runtime_error {
 public:
  /// `item` is the offender's index in the list that the caller passed, where there is one.
  explicit ValueError(const std::string& message, size_t item = 0) : std::runtime_error(message), item_(item) {}
  size_t item() const { return item_; }

 private:
  size_t item_;
};

using Warnings = std::vector<std::string>;

}  // namespace emnet
