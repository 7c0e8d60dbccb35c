#pragma once

#include <map>
#include <string>

namespace emnet::test {

/// The numbers of a JSON object by their dotted paths, with 1 and 0 for true and false. Throws if it is not JSON.
std::map<std::string, double> json_numbers(const std::string& text);

}  // namespace emnet::test
