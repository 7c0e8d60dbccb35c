// Pages, and files for other programs. A file that exists is replaced only by a whole one.
#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "emnet/comparison.hpp"

namespace emnet_v1 {

/// The page of `emnet report`. Where some points fail, the page shows the others, and the status is `not_converged`.
class EMNET_API Report : public Outcome {
 public:
  /// One HTML file that needs no other; empty after a cancel.
  const std::string& html() const;

 private:
  friend detail::Access;
  explicit Report(std::shared_ptr<const detail::OutcomeState> state) : Outcome(std::move(state)) {}
};

/// Each axis of the points is one parameter, and gets a slider.
EMNET_API Report report(const Model& model, const Points& points = {}, const Options& options = {});
EMNET_API Report report(const Model& model, const Reference& reference, const Points& points = {},
                        const Options& options = {});

/// As for `emnet export --to`.
enum class Format { spice, getdp, vtk, table, fmu, ngsolve };

/// The file is written if the status is `solved` or `inaccurate`.
class EMNET_API Exported : public Outcome {
 public:
  /// For each output of an FMU, the worst error between the map's nodes, as a fraction. Empty for other formats.
  const std::vector<std::pair<std::string, double>>& map_errors() const;

 private:
  friend detail::Access;
  explicit Exported(std::shared_ptr<const detail::OutcomeState> state) : Outcome(std::move(state)) {}
};

/// The axes of the points are those of a table or an FMU; the other formats hold one point. For GetDP and NGSolve,
/// `path` is a folder.
EMNET_API Exported export_model(const Model& model, Format format, const std::filesystem::path& path,
                                const Points& points = {}, const Options& options = {});

/// Writes a text, such as a report's or a picture's, whole or not at all. Throws an Error if it cannot.
EMNET_API void write_file(const std::filesystem::path& path, std::string_view text);

}  // namespace emnet_v1
