#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/core/progress.hpp"
#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

struct ReportPlan {
  std::shared_ptr<const Model> model;
  SolveOptions options;
  const Points& points;  // each of whose axes is one parameter
  std::optional<Table> reference;
  bool with_simulation = true;
  int threads = 0;            // 0 for all cores
  ProgressListener progress;  // of the pictures, then of the curves, then of the waveforms
};

struct Report {
  std::string title = "emnet";
  std::string json = "null";  // all that the page shows
  Warnings warnings;
  std::vector<std::string> failures;
};

/// Throws an InputError if the model is wrong at every point.
Report make_report(const ReportPlan& plan);

/// What a page has beside its report while the model is watched.
struct WatchState {
  std::string error;
  std::string script;  // the name of the file beside the page that holds `watch_script`; empty for none
  long version = 0;
};

/// One HTML file that needs no other.
std::string report_page(const Report& report, const WatchState& watch = {});

/// An open page polls this, and loads itself again when the version is no longer its own.
std::string watch_script(long version);

}  // namespace emnet
