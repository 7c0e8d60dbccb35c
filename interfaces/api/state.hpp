// What the public classes hide, where more than one file needs it.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "emnet/options.hpp"
#include "emnet/results.hpp"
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

/// Thrown through a solver, to stop it.
struct Cancelled {};
inline constexpr std::string_view cancelled_message = "cancelled";

inline Status status_of(const inner::Convergence& convergence, const std::string& failure) {
  if (!convergence.converged) return Status::not_converged;
  return failure.empty() ? Status::solved : Status::inaccurate;
}

inline bool has_values(Status status) { return status == Status::solved || status == Status::inaccurate; }

inline void require_finite(std::string_view parameter, double value) {
  if (!std::isfinite(value)) throw Error("the value for '" + std::string(parameter) + "' is not a finite number");
}

}  // namespace emnet_v1::detail
