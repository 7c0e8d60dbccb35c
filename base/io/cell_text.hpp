#pragma once

#include <string>
#include <string_view>

namespace emnet {

/// A cell read as a number, before it is known whether its table writes decimals with a point or a comma.
struct WrittenNumber {
  enum class Mark {
    none,      // no mark, as in 1500
    point,     // 1.5 or 1,500.0
    comma,     // 1,5 or 1.500,0
    either,    // 1.500 or 1,500: a decimal, or thousands
    no_number  // any other text
  };

  explicit WrittenNumber(std::string_view cell);

  bool is_number() const { return mark != Mark::no_number; }

  /// As `parse_number` reads it. `decimal` matters only where the mark is `either`.
  std::string plain(char decimal) const;

  Mark mark = Mark::no_number;

 private:
  std::string text_;
};

inline bool is_number(std::string_view cell) { return WrittenNumber(cell).is_number(); }

/// What a program writes in place of a number that it lacks: #N/A, #DIV/0!, NaN and the like.
bool stands_for_number(std::string_view cell);

/// Without the blanks around it, the unbreakable and the wide one too.
std::string_view without_blanks(std::string_view cell);

/// Text as a CSV cell that a spreadsheet shows as it is, and never runs as a formula.
std::string csv_cell(std::string_view text);

/// Takes off the apostrophe with which `csv_cell` guards a formula.
void unguard(std::string& cell);

}  // namespace emnet
