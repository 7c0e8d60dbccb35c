#pragma once

#include <string>
#include <utility>
#include <vector>

namespace emnet::test {

/// The bytes of an .xlsx file, from each sheet's name and the XML of its rows, and the XML of the shared strings.
std::string workbook_of(const std::vector<std::pair<std::string, std::string>>& sheets,
                        const std::string& strings = "");

}  // namespace emnet::test
