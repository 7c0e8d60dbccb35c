#pragma once

#include <string>
#include <vector>

#include "base/io/table.hpp"
#include "networks/format/parameters.hpp"

namespace emnet {

/// The points of a study: every combination of its axes, the last changing fastest, on top of fixed settings.
/// The methods throw an InputError for a wrong text, or a parameter that is given twice.
class Points {
 public:
  explicit Points(const Parameters& parameters) : parameters_(&parameters) {}

  /// NAME=VALUE.
  void set(const std::string& text);

  /// NAME=START:STEP:STOP or NAME=A,B,C.
  void vary(const std::string& text);

  /// One axis from a table's rows, over its columns that name parameters. Those that name results are passed over.
  void add_rows(const Table& table);

  /// One axis of `count` rows, each with a value for every name.
  void add_rows(const std::vector<std::string>& names, size_t count, std::vector<double> values);
  void set(std::string_view name, double value);

  size_t size() const { return size_; }
  std::vector<std::string> varied_names() const;

  /// The varied parameters first, in the order of `varied_names`, and then the fixed ones.
  void settings_at(size_t index, std::vector<Setting>& settings) const;

  /// The fixed settings alone.
  Points without_axes() const;

  /// The values along each axis, in the order of the axes; of an axis of rows, those of its first parameter.
  std::vector<std::vector<double>> axis_values() const;

  /// The dimensions of the units that were given for parameters which declare none.
  const Parameters::Assumed& given_dimensions() const { return given_dimensions_; }

  /// Text that is the same only for the same points.
  std::string signature() const;

  /// "a=1 b=2", of the varied parameters.
  std::string describe(size_t index) const;

 private:
  struct Axis {
    std::vector<int> parameters;
    size_t count = 0;
    std::vector<double> values;  // row by row; empty for a range
    double start = 0, step = 0;
  };

  int claim(std::string_view name);
  double value_for(int parameter, std::string_view text);
  void add(Axis axis);

  const Parameters* parameters_;
  std::vector<Axis> axes_;
  std::vector<Setting> fixed_;
  std::vector<int> claimed_;
  Parameters::Assumed given_dimensions_;
  size_t size_ = 1;
};

/// Whether a table's column is a result, by its name alone.
bool names_a_result(std::string_view column);

}  // namespace emnet
