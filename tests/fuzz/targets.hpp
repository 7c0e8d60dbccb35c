#pragma once

#include <string_view>

namespace emnet::test {

/// Gives any bytes to the parser "expression", "table" or "model", or as a drawing to the "mesher". It may refuse them,
/// and then this returns false. Anything else that is thrown is a fault, and so is an accepted value that breaks the
/// parser's promise.
bool feed_parser(std::string_view target, std::string_view bytes);

}  // namespace emnet::test
