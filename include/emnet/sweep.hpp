#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "emnet/model.hpp"
#include "emnet/options.hpp"
#include "emnet/results.hpp"

namespace emnet_v1 {

namespace detail {
struct PointsState;
struct TableState;
}  // namespace detail

/// The points of a sweep: every combination of its axes, the last changing fastest. Without an axis there is one.
class EMNET_API Points {
 public:
  Points();
  Points(const Points&) = default;
  Points& operator=(const Points&) = default;

  /// Adds an axis.
  Points& vary(std::string name, std::vector<double> values);

  /// Adds one axis along which several parameters change together. `rows` holds their values point by point.
  Points& vary_together(std::vector<std::string> names, std::vector<double> rows);

  /// Replaces a parameter at every point.
  Points& set(std::string name, double value);

  std::size_t size() const;

  /// `count` of the points from `first` on, as a share of the work. A drawn model is still refined for the whole.
  /// No axis can be added to a slice.
  [[nodiscard]] Points slice(std::size_t first, std::size_t count) const;

 private:
  friend detail::Access;
  std::shared_ptr<const detail::PointsState> state_;
};

/// Named columns, such as a sweep's results with a row for each point. It never changes, and copies are cheap.
class EMNET_API Table {
 public:
  Table(const Table&) = default;
  Table& operator=(const Table&) = default;

  std::size_t size() const;

  /// The columns: the varied parameters, and then the results.
  const std::vector<std::string>& names() const;

  /// A column, which lasts as long as any copy of the table. It has NaN where a point has no such result.
  std::span<const double> operator[](std::string_view name) const&;
  std::span<const double> operator[](std::string_view name) const&& = delete;
  bool contains(std::string_view name) const;

  /// As in Results; a parameter's is empty.
  const std::string& unit(std::string_view name) const;

  // As in Results, for one row.
  Status status(std::size_t row) const;
  bool converged(std::size_t row) const;
  const std::string& message(std::size_t row) const;
  int iterations(std::size_t row) const;
  double residual(std::size_t row) const;

  /// Each distinct one, once.
  const std::vector<std::string>& warnings() const;

 private:
  friend detail::Access;
  explicit Table(std::shared_ptr<const detail::TableState> state) : state_(std::move(state)) {}

  std::shared_ptr<const detail::TableState> state_;
};

/// Solves the points on several threads, each from its neighbour's solution. A point that fails or is cancelled has a
/// row that says so. Throws an Error for an unknown name, or if the model is wrong at every point.
EMNET_API Table sweep(const Model& model, const Points& points, const Options& options = {});

}  // namespace emnet_v1
