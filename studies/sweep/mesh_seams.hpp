#pragma once

#include <deque>
#include <exception>
#include <map>

#include "networks/format/model_solver.hpp"
#include "studies/sweep/points.hpp"

namespace emnet {

// Where a drawing's mesh changes in mid-sweep, the co-energy and the flux linkages jump by a fraction of the accuracy.
// That is small in the values, but large in the slope between two close points. So the neighbour across such a seam is
// solved again on the new mesh, and the jump is let in slowly over the points that follow.

/// One point of a drawing's sweep, as its own mesh gives it.
struct SolvedPoint {
  Results results;
  std::exception_ptr refusal;            // an InputError, in place of the results
  size_t stride = 0;                     // how many points back its close neighbour is; 0 if it has none
  std::vector<double> neighbour_values;  // on this point's mesh; empty unless there may be a seam between them
};

/// Solves a worker's points in turn, and their neighbours again where a seam may part them.
class SeamFinder {
 public:
  /// The points from `first` to under `end` are solved, by this worker and others, in runs of about `run_length`.
  SeamFinder(std::unique_ptr<ModelSolver> solver, const Points& points, size_t first, size_t end, size_t run_length);

  SolvedPoint solve(size_t point);

 private:
  size_t stride_at(size_t point);
  bool may_have_seam(size_t neighbour, const SolvedPoint& solved) const;
  void solve_again(size_t first, size_t end, const SolvedPoint& solved);

  std::unique_ptr<ModelSolver> solver_;
  const Points& points_;
  size_t first_, run_length_;
  std::vector<double> close_steps_;                     // for each setting
  std::deque<std::pair<size_t, size_t>> meshes_;        // of the last points solved here
  std::map<size_t, std::vector<double>> solved_again_;  // by point
  size_t mesh_of_those_ = 0;
  std::vector<Setting> settings_, other_;
};

/// Takes all points in their order, and shifts their results so that the curves have no step at a seam.
class SeamSmoother {
 public:
  explicit SeamSmoother(double accuracy) : accuracy_(accuracy) {}

  void smooth(SolvedPoint& point);

 private:
  struct Past {
    std::vector<double> values, shifts;  // of each smoothed result; empty if the point failed
  };

  double accuracy_;
  std::deque<Past> past_;  // the newest first
};

}  // namespace emnet
