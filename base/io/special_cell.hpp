#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace emnet {

/// A workbook's cell that stores a number, but none that the user gave. In a Sheet it stands as text that looks like a
/// spreadsheet's own errors, such as "#DATE:B3!".
struct SpecialCell {
  enum class Kind {
    uncalculated,  // a formula without a saved value
    date,          // or a time; the number counts days
    total          // a formula that sums up its own column
  };

  Kind kind;
  std::string reference;  // such as "B3"

  std::string text() const;

  /// Nothing for any other text.
  static std::optional<SpecialCell> in(std::string_view text);
};

/// Whether a number format shows a date or a time. `code` is empty for a built-in format.
bool is_date_format(size_t id, std::string_view code);

/// Whether a formula is one statistic, such as the sum or the mean, of cells in the column with these letters.
bool is_total_formula(std::string_view formula, std::string_view column);

}  // namespace emnet
