// What Points and Table hide.
#pragma once

#include <limits>

#include "emnet/sweep.hpp"
#include "interfaces/api/state.hpp"
#include "studies/sweep/points.hpp"

namespace emnet_v1::detail {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

struct PointsState {
  struct Axis {
    std::vector<std::string> names;
    std::vector<double> rows;
  };

  std::vector<std::shared_ptr<const Axis>> axes;
  std::vector<std::pair<std::string, double>> fixed;
  size_t first = 0, count = 1;
  bool is_slice = false;
};

/// All of the points, though they may be a slice.
inner::Points points_for(const inner::Model& model, const PointsState& given);

/// For a study that takes no slice, and for one that takes no axis either.
inner::Points whole_points(const inner::Model& model, const Points& points);
std::vector<inner::Setting> settings_of(const inner::Model& model, const Points& point);

struct TableState {
  struct Row {
    Status status = Status::cancelled;
    int iterations = 0;
    double residual = not_a_number;
  };

  Names names;
  std::vector<std::vector<double>> columns;
  std::vector<Row> rows;
  std::unordered_map<size_t, std::string> messages;  // of the rows that failed
  std::vector<std::string> warnings;

  const Row& row(size_t index) const;

  /// Without `values`, the column has NaN in each row.
  std::vector<double>& add_column(std::string name, std::string_view unit, std::vector<double> values = {});

  /// A column for each varied parameter, from the point `first` on.
  void add_parameter_columns(const inner::Points& points, size_t first = 0);
};

inline Table table_of(TableState state) { return publish<Table>(std::move(state)); }

}  // namespace emnet_v1::detail
