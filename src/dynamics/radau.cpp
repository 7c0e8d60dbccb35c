#include "dynamics/radau.hpp"

#include <cmath>
#include <limits>
#include <numbers>

namespace emnet {
namespace {

using Effort = ImplicitSystem::Effort;

constexpr int stages = Radau::nodes - 1;
constexpr double root6 = std::numbers::sqrt2 * std::numbers::sqrt3;
constexpr Radau::Weights shares{0, (4 - root6) / 10, (4 + root6) / 10, 1};
constexpr std::array<std::array<double, stages>, stages> tableau{{
    {(88 - 7 * root6) / 360, (296 - 169 * root6) / 1800, (-2 + 3 * root6) / 225},
    {(296 + 169 * root6) / 1800, (88 + 7 * root6) / 360, (-2 - 3 * root6) / 225},
    {(16 - root6) / 36, (16 + root6) / 36, 1.0 / 9},
}};

/// The weights of the stages in the parabola through them, at the step's start.
constexpr std::array<double, stages> back_to_start{(2 + 3 * root6) / 6, (2 - 3 * root6) / 6, 1.0 / 3};

/// The tableau's real eigenvalue, which is the start's weight in the embedded formula of order 3.
constexpr double embedded_weight = 0.27488882959567734;

void combine(const std::array<Eigen::VectorXd, Radau::nodes>& values, double share, Eigen::VectorXd& result) {
  const Radau::Weights weights = Radau::weights_at(share);
  result = values[0];
  for (int k = 1; k < Radau::nodes; ++k) result += weights[k] * (values[k] - values[0]);
}

/// Gaussian elimination in place. These matrices are small and hold many zeros, which it skips.
void solve(Eigen::MatrixXd& matrix, Eigen::VectorXd& right) {
  const Eigen::Index size = right.size();
  for (Eigen::Index k = 0; k < size; ++k) {
    Eigen::Index pivot = 0;
    matrix.col(k).tail(size - k).cwiseAbs().maxCoeff(&pivot);
    matrix.row(k).swap(matrix.row(k + pivot));
    std::swap(right[k], right[k + pivot]);
    const Eigen::Index rest = size - k - 1;
    matrix.col(k).tail(rest) /= matrix(k, k);
    for (Eigen::Index column = k + 1; column < size; ++column) {
      if (matrix(k, column) != 0) matrix.col(column).tail(rest) -= matrix(k, column) * matrix.col(k).tail(rest);
    }
    right.tail(rest) -= right[k] * matrix.col(k).tail(rest);
  }
  for (Eigen::Index k = size - 1; k >= 0; --k) {
    right[k] /= matrix(k, k);
    right.head(k) -= right[k] * matrix.col(k).head(k);
  }
}

/// The largest error against what is allowed; infinite if any is not a number.
double worst(const Eigen::VectorXd& errors, const Eigen::VectorXd& allowed) {
  double largest = 0;
  for (Eigen::Index k = 0; k < errors.size(); ++k) {
    if (std::isnan(errors[k])) return std::numeric_limits<double>::infinity();
    largest = std::max(largest, std::abs(errors[k]) / allowed[k]);
  }
  return largest;
}

}  // namespace

Radau::Weights Radau::weights_at(double share) {
  Weights weights{1, 1, 1, 1};
  for (int k = 0; k < nodes; ++k) {
    for (int other = 0; other < nodes; ++other) {
      if (other != k) weights[k] *= (share - shares[other]) / (shares[k] - shares[other]);
    }
  }
  return weights;
}

Radau::Weights Radau::slope_weights_at(double share) {
  Weights slopes{};
  for (int k = 0; k < nodes; ++k) {
    double value = 1;
    for (int other = 0; other < nodes; ++other) {
      if (other == k) continue;
      slopes[k] = (slopes[k] * (share - shares[other]) + value) / (shares[k] - shares[other]);
      value *= (share - shares[other]) / (shares[k] - shares[other]);
    }
  }
  return slopes;
}

void Radau::z_at(double share, Eigen::VectorXd& z) const { combine(z_, share, z); }
void Radau::y_at(double share, Eigen::VectorXd& y) const { combine(y_, share, y); }

void Radau::advance(bool smooth) {
  last_size_ = smooth ? size_ : 0;
  if (smooth) last_z_ = z_;
}

void Radau::evaluate_stages(Effort effort) {
  for (int k = 1; k < nodes; ++k) values_[k] = &system_.evaluate(k, time_ + shares[k] * size_, z_[k], effort);
  for (int k = 1; k < nodes; ++k) {
    y_[k] = y_[0];
    for (int j = 1; j < nodes; ++j) y_[k] += size_ * tableau[k - 1][j - 1] * values_[j]->f;
  }
}

/// One Newton step on all stages, each with its own dq/dz. Returns the change of q against the allowed error.
double Radau::correct(const Eigen::MatrixXd& df_dz) {
  const Eigen::Index n = z_[0].size();
  matrix_.resize(stages * n, stages * n);
  correction_.resize(stages * n);
  for (int k = 0; k < stages; ++k) {
    for (int j = 0; j < stages; ++j) matrix_.block(k * n, j * n, n, n) = -size_ * tableau[k][j] * df_dz;
    matrix_.block(k * n, k * n, n, n) += values_[k + 1]->dq_dz;
    correction_.segment(k * n, n) = y_[k + 1].head(n) - values_[k + 1]->q;
  }
  solve(matrix_, correction_);
  const Eigen::VectorXd& allowed = system_.allowed_errors(y_[stages]);
  double size = 0;
  for (int k = 0; k < stages; ++k) {
    z_[k + 1] += correction_.segment(k * n, n);
    change_ = values_[k + 1]->dq_dz.lazyProduct(correction_.segment(k * n, n));
    size = std::max(size, worst(change_, allowed));
  }
  return size;
}

double Radau::estimate_error(const Eigen::MatrixXd& df_dz) {
  const ImplicitSystem::Values& start = system_.start();
  defect_ = start.f;
  for (int k = 0; k < stages; ++k) defect_ -= back_to_start[k] * values_[k + 1]->f;
  defect_ *= embedded_weight * size_;
  // What is stiff has died away within the step, and this takes it out of the estimate.
  const Eigen::Index n = z_[0].size();
  filter_ = start.dq_dz - embedded_weight * size_ * df_dz;
  change_ = defect_.head(n);
  solve(filter_, change_);
  defect_.head(n) = start.dq_dz.lazyProduct(change_);
  return worst(defect_, system_.allowed_errors(y_[stages]));
}

std::optional<Radau::Step> Radau::attempt(double time, double size, const Eigen::VectorXd& z,
                                          const Eigen::VectorXd& y) {
  constexpr int most_iterations = 8;
  constexpr double near_enough = 0.03;  // of the allowed error
  constexpr double stalling = 0.5;
  constexpr double farthest_extrapolation = 3;
  time_ = time;
  size_ = size;
  z_.fill(z);
  y_[0] = y;
  const Eigen::MatrixXd& df_dz = system_.df_dz();
  if (size < farthest_extrapolation * last_size_) {
    for (int k = 1; k < nodes; ++k) combine(last_z_, 1 + shares[k] * size / last_size_, z_[k]);
  } else {
    evaluate_stages(Effort::from_start);
    if (!std::isfinite(correct(df_dz))) return std::nullopt;
  }

  remainder_ = std::pow(std::max(remainder_, 1e-12), 0.8);  // an old rate of convergence is trusted less and less
  double last_change = 0;
  for (int iterations = 1; iterations <= most_iterations; ++iterations) {
    evaluate_stages(Effort::exact);
    const double change = correct(df_dz);
    if (!std::isfinite(change)) break;
    const double rate = iterations == 1 ? 0 : change / last_change;
    if (iterations > 1) remainder_ = rate < stalling ? rate / (1 - rate) : 1;
    // The last correction is only extrapolated, and Newton's rate says nothing of how well the integrals follow it.
    const bool has_converged = change <= 1 && remainder_ * change <= near_enough;
    if (has_converged || (rate >= stalling && change <= noise_)) {
      evaluate_stages(Effort::from_last);
      return Step{estimate_error(df_dz), iterations};
    }
    if (rate >= 1) break;
    last_change = change;
  }
  remainder_ = 1;
  last_size_ = 0;
  return std::nullopt;
}

}  // namespace emnet
