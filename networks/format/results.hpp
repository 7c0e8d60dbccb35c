#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <span>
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

/// Where a result stands among a layout's names and values. Only the layout gives one out: do no arithmetic on it.
using ResultHandle = size_t;

/// The names of a model's results, in the order of their values. Those that every model has come first.
class ResultLayout {
 public:
  /// `only` holds patterns for the paths that are wanted; all are if it is empty.
  ResultLayout(const Model& model, std::vector<std::string> only);

  ResultHandle add(std::vector<std::string> parts, std::string_view unit, bool in_list = false);

  /// For a result that someone else has added. Throws a logic_error if there is none of this name.
  ResultHandle handle_of(std::initializer_list<std::string_view> parts) const;

  /// Throws an InputError for a pattern that no result fits.
  void check_patterns() const;

  const std::vector<ResultName>& names() const { return names_; }
  const std::vector<ResultHandle>& wanted() const { return wanted_; }
  bool wants(ResultHandle result) const { return std::ranges::binary_search(wanted_, result); }
  bool wants_coil_response() const { return wants_coil_response_; }
  bool are_wanted_finite(std::span<const double> values) const;

  size_t coil_count() const { return coils_.size(); }

  // The results that every model has.
  ResultHandle coenergy() const { return coenergy_; }
  ResultHandle current(size_t coil) const { return coils_[coil].current; }
  ResultHandle flux_linkage(size_t coil) const { return coils_[coil].flux_linkage; }
  ResultHandle incremental_inductance(size_t linked, size_t driven) const { return coils_[linked].incremental[driven]; }
  /// `axis` is 0 and 1 for the force along x and y, and 2 for the torque about z. A solid goes on with the force along
  /// z, and the torques about x and y.
  ResultHandle force(size_t body, size_t axis) const { return forces_[body][axis]; }

  void store(const CoilResponse& response, std::vector<double>& values) const;

 private:
  struct CoilHandles {
    ResultHandle current, flux_linkage, magnet_flux_linkage = 0;
    std::vector<ResultHandle> incremental{}, apparent{};  // for each driven coil
  };

  void add_coil_response(const Model& model);

  std::vector<std::string> only_;
  std::vector<ResultName> names_;
  std::vector<ResultHandle> wanted_;
  ResultHandle coenergy_;
  std::vector<CoilHandles> coils_;
  std::vector<std::array<ResultHandle, 6>> forces_;
  bool wants_coil_response_ = false;
};

/// The estimated error of one result of a drawing.
struct ResultError {
  ResultHandle index;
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
