#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "elements/network/coil_response.hpp"
#include "networks/format/model.hpp"
#include "solver/nonlinear/newton.hpp"

namespace emnet {

/// The unit of a result that is a whole number.
inline constexpr std::string_view count_unit = "count";

/// A result's place, such as coils / A / flux_linkage. A user's name is one part, whatever it holds.
struct ResultName {
  std::vector<std::string> parts;
  std::string_view unit;
  bool in_list = false;  // the last part but one counts from 0

  std::string path() const;
};

/// The SI unit of a column of `solve`, `sweep` or `simulate`, by its name alone; empty where that does not tell.
std::string_view unit_by_name(std::string_view path);

/// The names of a model's results, in the order of their values. Those that every model has come first.
class ResultLayout {
 public:
  /// `only` holds patterns for the paths that are wanted; all are if it is empty.
  ResultLayout(const Model& model, std::vector<std::string> only);

  /// Returns the new result's index.
  size_t add(std::vector<std::string> parts, std::string_view unit, bool in_list = false);

  /// Throws an InputError for a pattern that no result fits.
  void check_patterns() const;

  const std::vector<ResultName>& names() const { return names_; }
  const std::vector<size_t>& wanted() const { return wanted_; }
  bool wants(size_t index) const { return std::ranges::binary_search(wanted_, index); }
  bool wants_any_from(size_t first) const { return !wanted_.empty() && wanted_.back() >= first; }
  bool wants_coil_response() const { return wants_coil_response_; }

  static constexpr size_t coenergy = 0;
  static size_t current(size_t coil) { return 1 + 2 * coil; }
  static size_t flux_linkage(size_t coil) { return 2 + 2 * coil; }
  /// `axis` is 0 and 1 for the force along x and y, and 2 for the torque.
  size_t force(size_t body, size_t axis) const { return 1 + 2 * coils_ + 3 * body + axis; }
  size_t common_count() const { return common_count_; }

  void store(const CoilResponse& response, std::vector<double>& values) const;

 private:
  std::vector<std::string> only_;
  std::vector<ResultName> names_;
  std::vector<size_t> wanted_;
  size_t coils_, first_response_ = 0, common_count_ = 0;
  bool wants_coil_response_ = false;
};

/// The estimated error of one result of a drawing.
struct ResultError {
  size_t index;
  double error;
  double scale;  // what the accuracy is relative to
  bool is_weak;  // so near zero, or so rough, that the accuracy does not hold against its own size
};

struct Results {
  std::shared_ptr<const ResultLayout> layout;
  std::vector<double> values;  // meaningful if converged
  Convergence convergence;
  std::string failure;  // why the point is not done, and the option to change; empty if it is
  Warnings warnings;
  std::vector<ResultError> errors;  // of the co-energy, the flux linkages, the forces, and the weak probes
  size_t mesh = 0;                  // differs between two points that a drawing solved on different meshes
};

}  // namespace emnet
