#include "solver/ode/radau.hpp"

#include <cmath>

#include "support/checks.hpp"

namespace emnet::test::radau_test {
namespace {

/// d(z + z^3)/dt = (1 + 3 sin^2 t) cos t - decay (z - sin t), whose solution is sin t; and the integral of z.
class Saturating final : public ImplicitSystem {
 public:
  explicit Saturating(double decay) : slope_(Eigen::MatrixXd::Constant(1, 1, -decay)) {}

  const Values& evaluate(int node, double time, const Eigen::VectorXd& z, Effort /*effort*/) override {
    const double rate = (1 + 3 * std::pow(std::sin(time), 2)) * std::cos(time) + slope_(0, 0) * (z[0] - std::sin(time));
    return nodes_[node] = {Eigen::VectorXd::Constant(1, z[0] + std::pow(z[0], 3)), Eigen::Vector2d(rate, z[0]),
                           Eigen::MatrixXd::Constant(1, 1, 1 + 3 * z[0] * z[0])};
  }
  const Values& start() const override { return nodes_[0]; }
  const Eigen::MatrixXd& df_dz(int /*node*/) override { return slope_; }
  const Allowance& allowance(const Eigen::VectorXd& /*y*/) override { return allowed_; }

 private:
  std::array<Values, Radau::nodes> nodes_;
  Eigen::MatrixXd slope_;
  Allowance allowed_{Eigen::Vector2d(1e-13, 1e-13), Eigen::VectorXd::Constant(1, 1e-13),
                     Eigen::VectorXd::Constant(1, 1e-10)};
};

/// dz/dt = 2 - z / (|z| + 1e-9): a diode's knee at the start, and a slope of 1 beyond it.
class Knee final : public ImplicitSystem {
 public:
  const Values& evaluate(int node, double /*time*/, const Eigen::VectorXd& z, Effort /*effort*/) override {
    slopes_[node] = Eigen::MatrixXd::Constant(1, 1, -width / std::pow(std::abs(z[0]) + width, 2));
    return nodes_[node] = {z, Eigen::VectorXd::Constant(1, 2 - z[0] / (std::abs(z[0]) + width)),
                           Eigen::MatrixXd::Ones(1, 1)};
  }
  const Values& start() const override { return nodes_[0]; }
  const Eigen::MatrixXd& df_dz(int node) override { return slopes_[node]; }
  const Allowance& allowance(const Eigen::VectorXd& /*y*/) override { return allowed_; }

 private:
  static constexpr double width = 1e-9;
  std::array<Values, Radau::nodes> nodes_;
  std::array<Eigen::MatrixXd, Radau::nodes> slopes_;
  Eigen::VectorXd error_ = Eigen::VectorXd::Constant(1, 1e-4);
  Allowance allowed_{error_, error_, error_};
};

struct Errors {
  double end = 0, integral = 0, between = 0, estimate = 0;
};

/// From time 0 to 1, starting `offset` away from the solution.
Errors errors_of(int steps, double decay, double offset = 0) {
  Saturating system(decay);
  Radau radau(system);
  Eigen::VectorXd z = Eigen::VectorXd::Constant(1, offset);
  Eigen::VectorXd y = Eigen::Vector2d(offset + std::pow(offset, 3), 0);
  const double size = 1.0 / steps;
  Errors errors;
  for (int k = 0; k < steps; ++k) {
    system.evaluate(0, k * size, z, ImplicitSystem::Effort::exact);
    errors.estimate = std::max(errors.estimate, radau.attempt(k * size, size, z, y).value().error);
    radau.z_at(0.4, z);
    errors.between = std::max(errors.between, std::abs(z[0] - std::sin((k + 0.4) * size)));
    radau.z_at(1, z);
    radau.y_at(1, y);
    radau.advance(true);
  }
  errors.end = std::abs(z[0] - std::sin(1));
  errors.integral = std::abs(y[1] - (1 - std::cos(1)));
  return errors;
}

}  // namespace

TEST_CASE("halving the step shows order 5 at its ends, and order 4 between them and in the estimate") {
  const Errors coarse = errors_of(16, 2);
  const Errors fine = errors_of(32, 2);
  CHECK(std::log2(coarse.end / fine.end) == Near{5, 0, 0.15});
  CHECK(std::log2(coarse.integral / fine.integral) == Near{5, 0, 0.15});
  CHECK(std::log2(coarse.between / fine.between) == Near{4, 0, 0.15});
  CHECK(std::log2(coarse.estimate / fine.estimate) == Near{4, 0, 0.15});
}

TEST_CASE("a disturbance that is far quicker than the step dies within it") {
  CHECK(errors_of(2, 1e5, 0.1).end < 1e-5);
}

TEST_CASE("Newton's method does not stop at corrections that a steep start has made small") {
  Knee system;
  Radau radau(system);
  Eigen::VectorXd z = Eigen::VectorXd::Zero(1);
  system.evaluate(0, 0, z, ImplicitSystem::Effort::exact);
  REQUIRE(radau.attempt(0, 1, z, z).has_value());
  radau.z_at(1, z);
  CHECK(z[0] == Near{1, 1e-4});
}

TEST_CASE("the slopes' weights are those of the cubic") {
  const Radau::Weights ahead = Radau::weights_at(0.3 + 1e-5);
  const Radau::Weights behind = Radau::weights_at(0.3 - 1e-5);
  for (int k = 0; k < Radau::nodes; ++k) {
    CHECK(Radau::slope_weights_at(0.3)[k] == Near{(ahead[k] - behind[k]) / 2e-5, 1e-7});
  }
}

}  // namespace emnet::test::radau_test
