#pragma once

#include <string>
#include <vector>

#include "base/io/table.hpp"
#include "networks/format/results.hpp"

namespace emnet {

/// Another program's table in the form of a sweep's output: the model's names, results in SI units, and parameters in
/// the units that the model writes. Each of `maps` is HEADER=[-][NUMBER*]NAME[/NUMBER][ [UNIT]], or HEADER= to drop a
/// column. Without a `layout`, the results are dropped. Converting a parameter or an output that declares no unit adds
/// a warning. Throws an InputError.
Table map_columns(const Table& table, const std::vector<std::string>& maps, const Model& model,
                  const ResultLayout* layout, Warnings& warnings);

}  // namespace emnet
