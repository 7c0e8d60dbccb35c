#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/charts/chart.hpp"
#include "networks/format/model.hpp"

namespace emnet {

inline constexpr size_t most_plotted_points = 100'000;
inline constexpr size_t most_plotted_rows = 1'000'001;  // of a simulation

/// The results that share a chart: the forces, say, or one output.
struct Kind {
  std::string title;
  Chart::Axis axis;
  std::vector<size_t> columns;
};

/// The columns of a study that are worth a plot.
class ResultSeries {
 public:
  struct Column {
    std::string name, unit;
    std::vector<double> values;  // NaN where a point has failed

    /// What tells it from the others of its kind, as "rotor x" does.
    std::string label() const;
  };

  /// `arguments` are the columns that come first. Unless the user has `chosen` the results, only the main ones are
  /// kept.
  ResultSeries(const Model& model, const std::vector<std::string>& arguments, bool chosen);

  /// These begin with the arguments.
  void start(const std::vector<std::string>& names);
  void add_row(std::span<const double> values);

  /// Whole lines of a sweep's CSV, of which the first ever is its header.
  void add_csv(std::string_view text);

  /// Gives a column the unit that its name does not tell.
  void set_unit(const std::string& name, const std::string& unit);

  const std::vector<Column>& arguments() const { return arguments_; }
  const std::vector<Column>& results() const { return results_; }

  /// Without the results that are zero throughout, or within their estimated error of it.
  std::vector<Kind> kinds() const;

 private:
  bool is_noise(const Column& column) const;

  std::vector<Column> arguments_, results_;
  std::vector<size_t> sources_;  // for each result, its place in a row
  bool chosen_, started_ = false;
};

}  // namespace emnet
