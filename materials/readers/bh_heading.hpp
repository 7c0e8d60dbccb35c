#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace emnet {

/// A column of a B-H table, as its heading describes it.
struct BhColumn {
  enum class Kind { unknown, h, b, polarization, magnetization, permeability };

  size_t index = 0;
  Kind kind = Kind::unknown;
  double to_si = 1;
  std::string unit;         // as understood; empty if the table does not state it
  std::string fault;        // why it cannot be used, though its kind is known
  bool is_guessed = false;  // B by its unit, which J has too, under a name that says nothing
};

BhColumn read_bh_heading(const std::string& text, size_t index);

/// The first unit of H or of B in any text that is not the usual one, A/m or T.
std::optional<std::string_view> unusual_unit_in(std::string_view text, BhColumn::Kind kind);

}  // namespace emnet
