#pragma once

#include <Eigen/Core>
#include <deque>
#include <functional>
#include <optional>
#include <vector>

namespace emnet {

/// A network's last solutions, from which it predicts the next.
class FluxHistory {
 public:
  using Place = std::vector<double>;  // the values that tell one point from another

  void add(const Place& place, const Eigen::VectorXd& flux);

  /// Keeps the newest few, as fluxes of another network.
  void convert(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& transfer);

  /// Nothing if the last solution is as good a start as any.
  std::optional<Eigen::VectorXd> predict(const Place& place) const;

 private:
  struct Solution {
    Place place;
    Eigen::VectorXf flux;
  };

  std::deque<Solution> solutions_;  // the newest first
};

}  // namespace emnet
