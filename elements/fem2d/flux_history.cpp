#include "elements/fem2d/flux_history.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <numeric>

namespace emnet {
namespace {

/// For one prediction.
constexpr size_t most_used = 8;

/// The covariance of two solutions. Along each axis it has a smooth part, and a rough one that only the same value
/// shares: a coarse axis then spoils nothing that is learnt along a fine one.
double kernel(const Eigen::Ref<const Eigen::VectorXd>& a, const Eigen::Ref<const Eigen::VectorXd>& b) {
  constexpr double reach = 12;  // in steps
  constexpr double roughness = 5e-4;
  const auto same_axes = static_cast<double>(((a - b).array().abs() < 1e-6).count());
  return std::exp(same_axes * roughness - (a - b).squaredNorm() / (2 * reach * reach));
}

}  // namespace

void FluxHistory::add(const Place& place, const Eigen::VectorXd& flux) {
  constexpr size_t most_values = 4'000'000;
  const size_t most_solutions = std::clamp<size_t>(most_values / (flux.size() + 1), 4, 64);
  if (!solutions_.empty() && solutions_.front().place.size() != place.size()) solutions_.clear();
  std::erase_if(solutions_, [&](const Solution& solution) { return solution.place == place; });
  if (solutions_.size() >= most_solutions) solutions_.pop_back();
  solutions_.push_front({place, flux.cast<float>()});
}

void FluxHistory::convert(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& transfer) {
  solutions_.resize(std::min(solutions_.size(), 2 * most_used));
  for (Solution& solution : solutions_) solution.flux = transfer(solution.flux.cast<double>()).cast<float>();
}

// Kriging with a Gaussian kernel, of the change from the nearest solution. On a grid that extrapolates along each axis
// and carries one row's changes over to the next, without being told that it is a grid.
std::optional<Eigen::VectorXd> FluxHistory::predict(const Place& place) const {
  if (solutions_.size() < 2 || solutions_.front().place.size() != place.size()) return std::nullopt;
  if (solutions_.front().place == place) return std::nullopt;

  // Along each axis, the unit is the shortest step from the place to a solution.
  const auto axes = static_cast<Eigen::Index>(place.size());
  Eigen::MatrixXd steps(axes, solutions_.size());
  for (Eigen::Index axis = 0; axis < axes; ++axis) {
    for (Eigen::Index k = 0; k < steps.cols(); ++k) steps(axis, k) = solutions_[k].place[axis] - place[axis];
    const double rounding = 1e-9 * steps.row(axis).lpNorm<Eigen::Infinity>();
    double unit = std::numeric_limits<double>::infinity();
    for (const double step : steps.row(axis)) unit = std::abs(step) > rounding ? std::min(unit, std::abs(step)) : unit;
    steps.row(axis) /= unit;
  }
  std::vector<Eigen::Index> nearest(solutions_.size());
  std::iota(nearest.begin(), nearest.end(), 0);
  std::ranges::stable_sort(nearest, {}, [&](Eigen::Index k) { return steps.col(k).squaredNorm(); });
  const Eigen::Index count = std::min<Eigen::Index>(steps.cols(), most_used);

  const Eigen::VectorXd target = Eigen::VectorXd::Zero(axes);
  Eigen::MatrixXd covariance(count, count);
  Eigen::VectorXd weights(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    weights[i] = kernel(steps.col(nearest[i]), target);
    for (Eigen::Index j = 0; j <= i; ++j) covariance(i, j) = kernel(steps.col(nearest[i]), steps.col(nearest[j]));
    covariance(i, i) *= 1 + 1e-9;  // two solutions may be one but for rounding
  }
  weights = covariance.llt().solve(weights);
  weights[0] += 1 - weights.sum();

  Eigen::VectorXd flux = Eigen::VectorXd::Zero(solutions_.front().flux.size());
  for (Eigen::Index i = 0; i < count; ++i) flux += weights[i] * solutions_[nearest[i]].flux.cast<double>();
  if (!flux.allFinite()) return std::nullopt;
  return flux;
}

}  // namespace emnet
