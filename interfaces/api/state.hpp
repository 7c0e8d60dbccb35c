// What the public classes hide, where more than one file needs it.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "emnet/options.hpp"
#include "emnet/outcome.hpp"
#include "interfaces/api/access.hpp"
#include "networks/format/extensions.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet_v1::detail {

struct ExtensionsState : inner::Extensions {};

struct ModelState : inner::Model {
  using inner::Model::Model;
};

struct ParameterHandleState {
  std::shared_ptr<const ModelState> model;
  int index;
};

struct OptionsState {
  inner::SolveOptions solve;
  int threads = 0;
  std::optional<double> duration, interval;
  bool report_simulation = true;
  double mesh_size = 1;
  std::vector<std::string> periodic;
  std::function<bool(const Progress&)> progress;
};

/// The names and units of results or of a table's columns.
class Names {
 public:
  void add(std::string name, std::string_view unit);

  const std::vector<std::string>& all() const { return names_; }
  bool contains(std::string_view name) const { return indices_.contains(name); }

  /// These throw an Error with the likely name.
  size_t index_of(std::string_view name) const;
  const std::string& unit_of(std::string_view name) const { return units_[index_of(name)]; }

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard's name
  };

  std::vector<std::string> names_, units_;
  std::unordered_map<std::string, size_t, Hash, std::equal_to<>> indices_;
};

struct ResultHandleState {
  std::shared_ptr<const Names> names;
  size_t index;
};

struct ResultsState {
  Status status = Status::cancelled;
  std::string message;
  inner::Convergence convergence;
  std::vector<std::string> warnings;
  std::shared_ptr<const Names> names = std::make_shared<Names>();
  std::vector<double> values;
};

/// Each study's own state derives from this.
struct OutcomeState {
  Status status = Status::cancelled;
  std::string message = "cancelled";
  std::vector<std::string> warnings;

  /// `solved` without a failure, and otherwise `if_failed`.
  void finish(const std::string& failure, Status if_failed = Status::not_converged);
  void warn(std::string warning);
  void warn_all(const std::vector<std::string>& all);
};

template <class State>
const State& state_as(const Outcome& outcome) {
  return static_cast<const State&>(Access::state(outcome));
}

template <class Public, class State>
Public publish(State state) {
  return Access::make<Public>(std::make_shared<const State>(std::move(state)));
}

/// Thrown through a solver, to stop it.
struct Cancelled {};
inline constexpr std::string_view cancelled_message = "cancelled";

inline Status status_of(const inner::Convergence& convergence, const std::string& failure) {
  if (!convergence.converged) return Status::not_converged;
  return failure.empty() ? Status::solved : Status::inaccurate;
}

inline bool has_values(Status status) { return status == Status::solved || status == Status::inaccurate; }

inline double positive(const std::string& name, double value) {
  if (!(value > 0 && std::isfinite(value))) throw Error("'" + name + "' must be a positive number");
  return value;
}

inline void require_finite(std::string_view parameter, double value) {
  if (!std::isfinite(value)) throw Error("the value for '" + std::string(parameter) + "' is not a finite number");
}

}  // namespace emnet_v1::detail
