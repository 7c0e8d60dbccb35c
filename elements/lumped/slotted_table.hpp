#pragma once

#include <map>
#include <vector>

#include "base/core/dual.hpp"
#include "elements/lumped/slotted_field.hpp"

namespace emnet {

/// A `SlottedField`'s permeances as smooth functions of the offset and the gap: cubics through a grid of solutions,
/// each of which is found when it is first needed. The result does not depend on that order.
class SlottedTable {
 public:
  struct Shapes {
    long first = 0;
    std::vector<Dual> facing;
    Dual next;
  };

  /// Throws a ValueError for rows that the method does not cover.
  SlottedTable(const SlottedRow& fixed, const SlottedRow& moving);

  bool is_for(const SlottedRow& fixed, const SlottedRow& moving) const { return fixed == fixed_ && moving == moving_; }

  /// As `SlottedField::solve`. The result lasts until the next call. Throws a ValueError for a gap out of range.
  const Shapes& at(const Dual& offset, const Dual& gap);

 private:
  /// The solutions at one gap, in even steps over one pitch of the moving row.
  struct Level {
    SlottedField field;
    double root_of_gap;
    std::vector<SlottedField::Shapes> steps;  // `facing` is empty until solved
  };

  Level& level(int index);

  SlottedRow fixed_, moving_;
  std::map<int, Level> levels_;
  Shapes shapes_;
};

}  // namespace emnet
