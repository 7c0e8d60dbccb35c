#pragma once

#include "networks/description/keys.hpp"
#include "networks/description/value.hpp"

namespace emnet::description {

struct TableFile {
  Value file;
  Value curve;  // of a B-H table
  Value sheet;  // of any other table
  List columns;
  Value decimal;  // point or comma
};
template <>
inline constexpr auto keys_of<TableFile> = key_table("a table's file", key("file", &TableFile::file),
                                                     key("curve", &TableFile::curve), key("sheet", &TableFile::sheet),
                                                     key("columns", &TableFile::columns),
                                                     key("decimal", &TableFile::decimal));

/// A file's name, rows, or a file with how to read it.
using Table = std::variant<Value, std::vector<Pair>, TableFile>;

}  // namespace emnet::description
