#pragma once

#include <vector>

#include "networks/format/formula.hpp"

namespace emnet {

/// A value that changes during a run: an expression of the run's variables, or a table over time or over such an
/// expression. A table is linear between its rows and level beyond them, and two rows at one place make a step.
class Source {
 public:
  struct Row {
    double at, value;
  };

  /// The constant 0.
  Source() = default;

  /// With `rows`, the formula is the table's argument; time is, if the formula is not given.
  explicit Source(Formula formula, std::vector<Row> rows = {}) : formula_(std::move(formula)), rows_(std::move(rows)) {}

  /// A table over time stays on the piece that follows `since`, so that a step of the run may end on a jump.
  double value(std::span<const Dual> variables, double time, double since) const;

  /// The value replaces the formula and the table from now on.
  void hold(double value) { *this = Source({}, {{0, value}}); }

  const Formula& formula() const { return formula_; }
  bool given() const { return formula_.given() || !rows_.empty(); }

 private:
  Formula formula_;
  std::vector<Row> rows_;
};

}  // namespace emnet
