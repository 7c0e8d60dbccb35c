#pragma once

#include <Eigen/Core>
#include <array>
#include <optional>

namespace emnet {

/// d q(z) / dt = f(t, z), where q is dear to compute and may be singular. After its equations f may hold the rates of
/// further integrals, on which nothing depends.
class ImplicitSystem {
 public:
  struct Values {
    Eigen::VectorXd q, f;
    Eigen::MatrixXd dq_dz;
  };

  /// The cheap evaluations extrapolate from an exact one: that at the step's start, or the last at the same node.
  enum class Effort { from_start, exact, from_last };

  virtual ~ImplicitSystem() = default;

  /// Node 0 is a step's start, and nodes 1 to 3 are its stages. Each keeps its values until its next evaluation.
  virtual const Values& evaluate(int node, double time, const Eigen::VectorXd& z, Effort effort) = 0;

  /// Those at the step's start, which the owner has evaluated.
  virtual const Values& start() const = 0;

  /// The equations' df/dz at the step's start. It need not be exact.
  virtual const Eigen::MatrixXd& df_dz() = 0;

  /// The error allowed in each element of y, in a step that ends with `y` and with the last evaluation of node 3.
  virtual const Eigen::VectorXd& allowed_errors(const Eigen::VectorXd& y) = 0;
};

/// Steps of the three-stage Radau IIA method: L-stable and of order 5, with a cubic for the values in between (Hairer
/// and Wanner, Solving Ordinary Differential Equations II, section IV.8). Its state y is q and then the integrals.
class Radau {
 public:
  static constexpr int nodes = 4;
  using Weights = std::array<double, nodes>;

  struct Step {
    double error;  // the estimate, against what is allowed
    int iterations;
  };

  /// Newton may stop where it no longer gains, if it is within `noise` times the allowed error.
  Radau(ImplicitSystem& system, double noise) : system_(system), noise_(noise) {}

  /// Nothing if Newton fails. The system's exceptions pass through.
  std::optional<Step> attempt(double time, double size, const Eigen::VectorXd& z, const Eigen::VectorXd& y);

  /// The last step attempted has been taken, and the next may extrapolate it if all is smooth in between.
  void advance(bool smooth);

  /// The values at a share of the last step attempted.
  void z_at(double share, Eigen::VectorXd& z) const;
  void y_at(double share, Eigen::VectorXd& y) const;

  /// The weights of the nodes' values in the cubic through them, and in its slope by the share.
  static Weights weights_at(double share);
  static Weights slope_weights_at(double share);

 private:
  void evaluate_stages(ImplicitSystem::Effort effort);
  double correct(const Eigen::MatrixXd& df_dz);
  double estimate_error(const Eigen::MatrixXd& df_dz);

  ImplicitSystem& system_;
  double noise_;
  double time_ = 0, size_ = 0;
  double last_size_ = 0;  // 0 if the last step cannot be extrapolated
  double remainder_ = 1;  // the error left after a correction, for each unit of that
  std::array<Eigen::VectorXd, nodes> z_, y_, last_z_;
  std::array<const ImplicitSystem::Values*, nodes> values_{};
  Eigen::MatrixXd matrix_, filter_;
  Eigen::VectorXd correction_, change_, defect_;
};

}  // namespace emnet
