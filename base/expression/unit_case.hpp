#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace emnet {

/// Whether the text has capitals and no small letter, so that its case says nothing.
bool is_in_capitals(std::string_view text);

/// The known units that differ from `unit` in case only, each once: "mm" for "MM", and "nm" and "Nm" for "NM".
/// An M that could be milli is not read as mega.
std::vector<std::string> units_in_any_case(std::string_view unit);

/// Whether the unit is right as it stands with M for mega, but is far likelier milli that has lost its case.
bool is_doubtful_mega(std::string_view unit, std::string_view heading);

/// The heading's unit in its proper case if there is only one, and otherwise as it is.
std::string in_proper_case(const std::string& unit, std::string_view heading);

}  // namespace emnet
