#pragma once

#include <functional>
#include <stdexcept>

#include "networks/format/model_solver.hpp"
#include "studies/maps/grid.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

/// The input is good, but a point has failed or the points make no usable map.
struct MapFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Results with no gaps.
struct ResultColumns {
  std::vector<ResultName> names;
  std::vector<std::vector<double>> values;  // for each name, at each point

  const std::vector<double>& at(const std::vector<std::string>& parts) const;
};

/// How to solve a map's points. A point that fails is a MapFailure, or an InputError if the model is wrong there.
struct MapStudy {
  std::shared_ptr<const Model> model;
  SolveOptions options;
  Points fixed;  // with no axes
  int threads = 0;
  std::function<void(const std::string&)> warn = [](const std::string& /*warning*/) {};
  std::function<void(size_t points_done)> progress = [](size_t /*points_done*/) {};

  ResultColumns solve(const Points& points) const;

  /// In the order of the grid's nodes.
  ResultColumns solve(const Grid& grid) const;

  /// Adds to `options.only` the flux linkages, forces and torques that the model has.
  void want_linkages_and_forces();
};

}  // namespace emnet
