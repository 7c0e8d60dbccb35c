#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "emnet/base.hpp"

namespace emnet_v1 {

namespace detail {
struct ResultHandleState;
struct ResultsState;
}  // namespace detail

/// What became of a point. Only the first two have values; those of the others are NaN.
enum class Status {
  solved,
  inaccurate,  // a drawn model converged, but its estimated error is over the accuracy asked for
  not_converged,
  cancelled,
  invalid,  // the model is wrong at this point of a sweep, where a single solve would throw
};

/// A result whose name has been looked up. It serves any Results, and those of its own solver fastest.
class ResultHandle {
 public:
  ResultHandle(const ResultHandle&) = default;
  ResultHandle& operator=(const ResultHandle&) = default;

 private:
  friend detail::Access;
  explicit ResultHandle(std::shared_ptr<const detail::ResultHandleState> state) : state_(std::move(state)) {}

  std::shared_ptr<const detail::ResultHandleState> state_;
};

/// The results at one point, in SI units. A copy is independent of its solver.
class EMNET_API Results {
 public:
  Results(const Results& other);
  Results& operator=(const Results& other);
  ~Results();

  Status status() const;

  /// Whether there are values: the status is `solved` or `inaccurate`.
  bool converged() const;

  /// Why the status is not `solved`, and what to change; otherwise empty.
  const std::string& message() const;

  int iterations() const;
  double residual() const;
  const std::vector<std::string>& warnings() const;

  /// By a name such as "bodies.rotor.torque". Throws an Error, with the likely name, if there is no such result.
  double operator[](std::string_view name) const;
  double operator[](const ResultHandle& handle) const;
  bool contains(std::string_view name) const;

  /// Such as "N m". It is "count" for a whole number, and empty for a ratio or one of the model's `outputs`.
  const std::string& unit(std::string_view name) const;

  /// All of them, in one order. The names change only with a parameter that sets a count or a name in the model.
  const std::vector<std::string>& names() const;
  std::span<const double> values() const;

 private:
  friend detail::Access;
  Results();

  std::unique_ptr<detail::ResultsState> state_;
};

}  // namespace emnet_v1
