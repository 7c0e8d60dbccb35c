#pragma once

#include <cstddef>

// The most that emnet reads. Each is far above real use, and is checked before the time or memory is spent.
// docs/limits.md lists them.
namespace emnet::limits {

inline constexpr size_t file_bytes = size_t{128} << 20U;
inline constexpr size_t model_bytes = size_t{64} << 20U;
inline constexpr size_t unpacked_workbook_bytes = size_t{32} << 20U;
inline constexpr size_t table_lines = 2'000'000;
inline constexpr size_t table_cells = 10'000'000;
inline constexpr size_t table_columns = 100'000;
inline constexpr size_t included_files = 100;
inline constexpr size_t yaml_depth = 200;
inline constexpr size_t aliased_values = 10'000'000;
inline constexpr size_t expression_depth = 100;
inline constexpr size_t entries = 2'000'000;
inline constexpr size_t row_nodes = 10'000;
inline constexpr size_t coils = 1000;  // the inductance matrices grow with its square
inline constexpr size_t bodies = 1000;
inline constexpr size_t regions = 20'000;
inline constexpr size_t polygon_corners = 10'000;
inline constexpr size_t probe_points = 100'000;
inline constexpr size_t first_loops = 1'000'000;  // of a drawing before it is refined, unless --max-loops is more
inline constexpr size_t sweep_points = 1'000'000'000;

}  // namespace emnet::limits
