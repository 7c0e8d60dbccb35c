// A model against another program's results.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "emnet/outcome.hpp"
#include "emnet/sweep.hpp"

namespace emnet_v1 {

namespace detail {
struct ReferenceState;
}

/// A table with a row for each point: parameters, and the results that are expected there.
class EMNET_API Reference {
 public:
  /// A text table or a workbook.
  static Reference from_file(const std::filesystem::path& path);
  static Reference from_string(std::string_view csv);

  Reference(const Reference&) = default;
  Reference& operator=(const Reference&) = default;

  /// Says what a column holds, as `--map` does: add_map("F [kN]", "-2*bodies.jaw.force_y"). An empty `meaning` drops
  /// it.
  Reference& add_map(const std::string& heading, const std::string& meaning);

  /// A workbook's sheet, by its name or its number from 1.
  Reference& set_sheet(std::string sheet);

  /// '.' or ',', where 1,500 could be either.
  Reference& set_decimal(char mark);

 private:
  friend detail::Access;
  explicit Reference(std::shared_ptr<const detail::ReferenceState> state) : state_(std::move(state)) {}

  std::shared_ptr<const detail::ReferenceState> state_;
};

/// Errors are fractions: |result - reference| over the largest of |reference|, 20% of the row's largest value of that
/// kind, and 5% of the table's. The status is `solved` if every point is, however large the errors are.
class EMNET_API Comparison : public Outcome {
 public:
  /// The results that were compared.
  const std::vector<std::string>& names() const;

  /// Over all results. It is NaN unless the status is `solved`, so that `worst() <= limit` is the whole test.
  double worst() const;

  /// Of one result, over the points that have converged.
  double worst(std::string_view name) const;
  double rms(std::string_view name) const;

  /// A row for each point: its parameters, and for each NAME the columns NAME, reference.NAME and error.NAME.
  const Table& table() const;

 private:
  friend detail::Access;
  explicit Comparison(std::shared_ptr<const detail::OutcomeState> state) : Outcome(std::move(state)) {}
};

/// Solves the reference's rows. `point` sets further parameters, and has no axis.
EMNET_API Comparison compare(const Model& model, const Reference& reference, const Points& point = {},
                             const Options& options = {});

/// Holds a drawn model against finite elements, by running the programs `gmsh` and `getdp` from the PATH, or for a
/// solid `python3` with NGSolve. A kind of result that cancels at every point, such as a motor's net force, is not
/// compared. A cancel takes effect when the other program has finished a point.
EMNET_API Comparison verify(const Model& model, const Points& points = {}, const Options& options = {});

}  // namespace emnet_v1
