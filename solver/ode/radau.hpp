#pragma once

#include <Eigen/Core>
#include <array>
#include <functional>
#include <optional>

namespace emnet {

/// d q(z) / dt = f(t, z), where q is expensive and may be singular. After its equations f may hold the rates of further
/// integrals, on which nothing depends.
class ImplicitSystem {
 public:
  struct Values {
    Eigen::VectorXd q, f;
    Eigen::MatrixXd dq_dz;
  };

  /// The errors that a step may have.
  struct Allowance {
    Eigen::VectorXd state;     // in y
    Eigen::VectorXd unknowns;  // in z
    Eigen::VectorXd residual;  // in y - q(z), at a stage
  };

  /// The cheap evaluations extrapolate q from an exact one: that at the step's start, or the last at the same node.
  enum class Effort { from_start, exact, from_last };

  virtual ~ImplicitSystem() = default;

  /// Node 0 is a step's start, and nodes 1 to 3 are its stages. Each keeps its values until its next evaluation.
  virtual const Values& evaluate(int node, double time, const Eigen::VectorXd& z, Effort effort) = 0;

  /// Those at the step's start, which the owner has evaluated.
  virtual const Values& start() const = 0;

  /// The equations' df/dz at a node's last evaluation. Each attempt of a step asks first for that of node 0.
  virtual const Eigen::MatrixXd& df_dz(int node) = 0;

  /// For the step whose stages were last evaluated, and which ends with `y`.
  virtual const Allowance& allowance(const Eigen::VectorXd& y) = 0;
};

/// The largest error as a multiple of what is allowed; infinite if any is not a number.
double worst_ratio(const Eigen::Ref<const Eigen::VectorXd>& errors, const Eigen::VectorXd& allowed);

/// Steps of the three-stage Radau IIA method: L-stable and of order 5, with a cubic for the values in between (Hairer
/// and Wanner, Solving Ordinary Differential Equations II, section IV.8). Its state y is q and then the integrals.
class Radau {
 public:
  static constexpr int nodes = 4;
  using Weights = std::array<double, nodes>;

  struct Step {
    double error;  // the estimate for y, against what is allowed
    int iterations;
  };

  explicit Radau(ImplicitSystem& system) : system_(system) {}

  /// Nothing unless Newton's method converges. The system's exceptions pass through.
  std::optional<Step> attempt(double time, double size, const Eigen::VectorXd& z, const Eigen::VectorXd& y);

  /// The last step attempted has been taken, and the next may extrapolate it if all is smooth in between.
  void advance(bool smooth);

  // Of the last step attempted, and at a share of it.
  double time() const { return time_; }
  double size() const { return size_; }
  void z_at(double share, Eigen::VectorXd& z) const;
  void y_at(double share, Eigen::VectorXd& y) const;
  void rate_at(double share, Eigen::VectorXd& dy_dt) const;

  /// The weights of the nodes' values in the cubic through them, and in its slope by the share.
  static Weights weights_at(double share);
  static Weights slope_weights_at(double share);

  /// Their weights in the start's distance from the parabola through the stages.
  static Weights cubic_term_weights();

  static double share_of(int node);

  /// The integral by the share, from 0 to `share`, of one cubic times the slope of another. `product` takes the weights
  /// of the first and the slope's weights of the second.
  static double integrate(double share, const std::function<double(const Weights&, const Weights&)>& product);

 private:
  void evaluate_stages(ImplicitSystem::Effort effort);
  void correct();
  bool solve_linearized();
  double change_since_exact();
  double estimate_error();

  ImplicitSystem& system_;
  double time_ = 0, size_ = 0;
  double last_size_ = 0;  // 0 if the last step cannot be extrapolated
  double remainder_ = 1;  // the error left after a correction, for each unit of that
  std::array<Eigen::VectorXd, nodes> z_, y_, last_z_, exact_z_;
  std::array<const ImplicitSystem::Values*, nodes> values_{};
  std::array<const Eigen::MatrixXd*, nodes> df_dz_{};
  const ImplicitSystem::Allowance* allowance_ = nullptr;
  Eigen::MatrixXd matrix_, filter_;
  Eigen::VectorXd residual_, last_residual_, correction_, shift_, change_, defect_;
};

}  // namespace emnet
