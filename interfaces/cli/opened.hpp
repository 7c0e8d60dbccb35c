#pragma once

#include <fmt/core.h>

#include "base/io/output.hpp"
#include "formats/tables/reference.hpp"
#include "interfaces/cli/arguments.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

inline void warn(const std::string& warning) { fmt::print(stderr, "warning: {}\n", warning); }

/// For what is no fault of the model. Prints nothing for an empty line.
inline void note(const std::string& line) {
  if (!line.empty()) fmt::print(stderr, "note: {}\n", line);
}

inline void warn_all(const Warnings& warnings) {
  for (const std::string& warning : warnings) warn(warning);
}

/// Prints the failure, if there is one.
inline ExitStatus status_after(const std::string& failure) {
  if (failure.empty()) return done;
  fmt::print(stderr, "error: {}\n", failure);
  return not_done;
}

inline TableFile table_file(const Arguments& arguments, const std::string& path) {
  return {read_table_file(path), arguments.table, arguments.map};
}

/// Refuses an `-o` or a `--plot` that is this file, or a `--plot` that is not SVG.
void check_outputs(const Arguments& arguments, const std::filesystem::path& input);

/// The model, and the point that `--set` gives.
struct Opened {
  std::shared_ptr<const Model> model;
  Points points;
  std::vector<Setting> settings;

  /// `observer` is told of each file that is read.
  explicit Opened(const Arguments& arguments, const NamedFiles::Observer& observer = {});

  /// Adds the axes of `--vary` to the points.
  void vary(const std::vector<std::string>& texts);

  /// The table of `compare`, with the model's names and units.
  Table read_reference(const Arguments& arguments) const;
};

}  // namespace emnet
