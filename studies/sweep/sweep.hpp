#pragma once

#include <functional>
#include <string>

#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

struct SweepPlan {
  size_t first, end;  // the points to solve; a drawn model's network is still made for all of them
  int threads;        // 0 for all cores
  size_t done = 0;    // the first of them, which count for the columns but are not solved again
};

struct PointOutcome {
  Convergence convergence;
  std::string failure;     // empty if the point is done
  bool bad_input = false;  // the model is wrong at this point
};

/// Neighbouring points, which one thread solves in turn.
struct SweepChunk {
  size_t first = 0;
  std::vector<PointOutcome> outcomes;
  size_t width = 0;            // the number of result columns
  std::vector<double> values;  // row by row; NaN where a point has no such result
  Warnings warnings;
  std::string text;  // what the listener's `format` made of it
};

/// All calls but `format` come one at a time and in the order of the points, though not on one thread.
struct ChunkListener {
  std::function<void(const std::vector<ResultName>& columns)> start;
  std::function<std::string(const SweepChunk&)> format;  // optional; on any thread
  std::function<void(const std::string&)> warn;          // once for each distinct warning
  std::function<void(const SweepChunk&)> take;
  std::function<void(const std::string&)> note;  // optional; at the end, if any result was under or near its own error
};

/// Throws an InputError, before `start`, if the model is wrong at every one of `points`. `options.watch` is called on
/// all threads, between points too, and what it throws ends the sweep. The same points on the same number of threads
/// give the same values.
void solve_points(const std::shared_ptr<const Model>& model, SolveOptions options, const Points& points,
                  const SweepPlan& plan, const ChunkListener& listener);

}  // namespace emnet
