#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "base/core/progress.hpp"
#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

enum class ExportFormat { spice, getdp, vtk, table, fmu, ngsolve };

/// Throws an InputError for an unknown name.
ExportFormat export_format_named(std::string_view name);

struct ExportPlan {
  std::shared_ptr<const Model> model;
  SolveOptions options;
  const Points& points;                          // with axes only for a table or an FMU
  std::filesystem::path path;                    // a folder for GetDP and NGSolve; empty for standard output
  int threads = 0;                               // 0 for all cores
  double mesh_size = 1;                          // scales their elements
  std::vector<std::string> periodic;             // the axes of an FMU that span one period
  std::function<void(const std::string&)> warn;  // once for each distinct warning
  ProgressListener progress;
};

struct Exported {
  /// An FMU's worst error in one of its outputs, as a fraction.
  struct MapError {
    std::string output;
    double worst;
  };

  std::string failure;  // why nothing is written, or why a written field misses its accuracy
  bool is_written = true;
  size_t checked_points = 0;  // between an FMU's nodes
  std::vector<MapError> map_errors;
};

/// Writes a model for another program. An existing file is replaced only by a whole one. Throws an InputError.
Exported export_model(ExportFormat format, const ExportPlan& plan);

}  // namespace emnet
