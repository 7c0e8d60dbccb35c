#pragma once

#include <string>
#include <vector>

#include "base/io/table.hpp"
#include "materials/laws/bh_curve.hpp"
#include "materials/readers/bh_heading.hpp"

namespace emnet {

/// Which two columns of a table make a curve, and how.
struct BhColumns {
  BhColumn field;     // H; or the permeability, beside B
  BhColumn response;  // B, or what stands for it
  bool by_header = true;

  BhPoint point(double of_field, double of_response) const;

  /// "H in A/m in column 1, and B in T in column 2".
  std::string described(const Table& table) const;
};

/// Whether the header names H, or the table has the two bare columns that a curve needs. A sheet of losses has neither.
bool could_be_curve(const Table& table);

/// By the header, or else by the size of the numbers. Throws an InputError that names the option which would settle it.
BhColumns find_bh_columns(const Table& table, const TableOptions& options, Warnings& warnings);

}  // namespace emnet
