#include "solver/ode/radau.hpp"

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

}  // namespace

double worst_ratio(const Eigen::Ref<const Eigen::VectorXd>& errors, const Eigen::VectorXd& allowed) {
  double largest = 0;
  for (Eigen::Index k = 0; k < errors.size(); ++k) {
    const double ratio = std::abs(errors[k]) / allowed[k];
    if (std::isnan(ratio)) return std::numeric_limits<double>::infinity();
    largest = std::max(largest, ratio);
  }
  return largest;
}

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

Radau::Weights Radau::cubic_term_weights() { return {1, -back_to_start[0], -back_to_start[1], -back_to_start[2]}; }

double Radau::share_of(int node) { return shares[node]; }

double Radau::integrate(double share, const std::function<double(const Weights&, const Weights&)>& product) {
  // Gauss's three points are exact up to the fifth degree.
  constexpr double spread = 0.3872983346207417;  // sqrt(0.15)
  const auto at = [&](double place) { return product(weights_at(place * share), slope_weights_at(place * share)); };
  return share * (5 * at(0.5 - spread) + 8 * at(0.5) + 5 * at(0.5 + spread)) / 18;
}

void Radau::z_at(double share, Eigen::VectorXd& z) const { combine(z_, share, z); }
void Radau::y_at(double share, Eigen::VectorXd& y) const { combine(y_, share, y); }

/// The parabola through the stages' rates, which is the cubic's slope without the rounding of its differences.
void Radau::rate_at(double share, Eigen::VectorXd& dy_dt) const {
  const Weights weights = weights_at(share);
  dy_dt.setZero(y_[0].size());
  for (int k = 1; k < nodes; ++k) dy_dt += (weights[k] + weights[0] * back_to_start[k - 1]) * values_[k]->f;
}

void Radau::advance(bool smooth) {
  last_size_ = smooth ? size_ : 0;
  if (smooth) last_z_ = z_;
}

void Radau::evaluate_stages(Effort effort) {
  const Eigen::Index n = z_[0].size();
  for (int k = 1; k < nodes; ++k) values_[k] = &system_.evaluate(k, time_ + shares[k] * size_, z_[k], effort);
  residual_.resize(stages * n);
  for (int k = 1; k < nodes; ++k) {
    y_[k] = y_[0];
    for (int j = 1; j < nodes; ++j) y_[k] += size_ * tableau[k - 1][j - 1] * values_[j]->f;
    residual_.segment((k - 1) * n, n) = y_[k].head(n) - values_[k]->q;
  }
}

/// One Newton step on all stages.
void Radau::correct() {
  const Eigen::Index n = z_[0].size();
  matrix_.resize(stages * n, stages * n);
  for (int k = 0; k < stages; ++k) {
    for (int j = 0; j < stages; ++j) matrix_.block(k * n, j * n, n, n) = -size_ * tableau[k][j] * *df_dz_[j + 1];
    matrix_.block(k * n, k * n, n, n) += values_[k + 1]->dq_dz;
  }
  correction_ = residual_;
  solve(matrix_, correction_);
  for (int k = 0; k < stages; ++k) z_[k + 1] += correction_.segment(k * n, n);
}

/// Solves the stages with q linear about its last exact evaluations, and f as it is. The test is on the residual: a
/// df/dz that is far too steep makes the corrections small, however wrong the stages are.
bool Radau::solve_linearized() {
  constexpr int most_trials = 30;
  const Eigen::Index n = z_[0].size();
  const auto size_of = [&](const Eigen::VectorXd& residual) {
    double size = 0;
    for (int k = 0; k < stages; ++k)
      size = std::max(size, worst_ratio(residual.segment(k * n, n), allowance_->residual));
    return size;
  };
  last_residual_ = residual_;
  correct();
  for (int trial = 0; trial < most_trials && correction_.allFinite(); ++trial) {
    evaluate_stages(Effort::from_last);
    allowance_ = &system_.allowance(y_[stages]);
    const double size = size_of(residual_);
    if (size <= 1) return true;
    if (trial > 0 && size >= size_of(last_residual_)) {
      correction_ /= 2;
      for (int k = 0; k < stages; ++k) z_[k + 1] -= correction_.segment(k * n, n);
      continue;
    }
    for (int k = 1; k < nodes; ++k) df_dz_[k] = &system_.df_dz(k);
    last_residual_ = residual_;
    correct();
  }
  return false;
}

/// Of both z and q, against what is allowed.
double Radau::change_since_exact() {
  double size = 0;
  defect_ = allowance_->residual.cwiseMax(allowance_->state.head(z_[0].size()));
  for (int k = 1; k < nodes; ++k) {
    shift_ = z_[k] - exact_z_[k];
    change_ = values_[k]->dq_dz.lazyProduct(shift_);
    size = std::max({size, worst_ratio(shift_, allowance_->unknowns), worst_ratio(change_, defect_)});
  }
  return size;
}

double Radau::estimate_error() {
  const ImplicitSystem::Values& start = system_.start();
  defect_ = start.f;
  for (int k = 0; k < stages; ++k) defect_ -= back_to_start[k] * values_[k + 1]->f;
  defect_ *= embedded_weight * size_;
  // What is stiff has died away within the step, and this takes it out of the estimate.
  const Eigen::Index n = z_[0].size();
  filter_ = start.dq_dz - embedded_weight * size_ * *df_dz_[0];
  change_ = defect_.head(n);
  solve(filter_, change_);
  defect_.head(n) = start.dq_dz.lazyProduct(change_);
  return worst_ratio(defect_, allowance_->state);
}

std::optional<Radau::Step> Radau::attempt(double time, double size, const Eigen::VectorXd& z,
                                          const Eigen::VectorXd& y) {
  constexpr int most_iterations = 8;
  constexpr double near_enough = 0.03;  // of the allowed error
  constexpr double slow = 0.5;
  constexpr double farthest_extrapolation = 3;
  time_ = time;
  size_ = size;
  z_.fill(z);
  y_[0] = y;
  df_dz_.fill(&system_.df_dz(0));
  if (size < farthest_extrapolation * last_size_) {
    for (int k = 1; k < nodes; ++k) combine(last_z_, 1 + shares[k] * size / last_size_, z_[k]);
  } else {
    evaluate_stages(Effort::from_start);
    correct();
    if (!correction_.allFinite()) return std::nullopt;
  }

  remainder_ = std::pow(std::max(remainder_, 1e-12), 0.8);  // an old rate of convergence is trusted less and less
  double last_change = 0;
  for (int iterations = 1; iterations <= most_iterations; ++iterations) {
    evaluate_stages(Effort::exact);
    exact_z_ = z_;
    if (!solve_linearized()) break;
    const double change = change_since_exact();
    if (!std::isfinite(change)) break;
    const double rate = iterations == 1 ? 0 : change / last_change;
    if (iterations > 1) remainder_ = rate < slow ? rate / (1 - rate) : 1;
    // The last correction is only extrapolated, and Newton's rate says nothing of how well the integrals follow it.
    if (change <= 1 && remainder_ * change <= near_enough) return Step{estimate_error(), iterations};
    // The first correction across a knee overshoots, and the second is the larger for that.
    if (rate >= 1 && iterations > 2) break;
    last_change = change;
  }
  remainder_ = 1;
  last_size_ = 0;
  return std::nullopt;
}

}  // namespace emnet
