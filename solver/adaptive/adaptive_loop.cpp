#include "solver/adaptive/adaptive_loop.hpp"

#include <cmath>

namespace emnet {

AdaptiveOutcome solve_adaptively(AdaptiveProblem& problem, ErrorTarget target, int most_rounds) {
  for (int round = 1;; ++round) {
    if (!problem.solve()) return AdaptiveOutcome::not_solved;
    if (round == 1 && problem.extrapolate_estimate(target.accuracy)) return AdaptiveOutcome::met;
    if (round > 1 || !problem.is_mesh_in_use()) target.accuracy = target.aim;

    const double error = problem.estimate(target);
    if (!std::isfinite(error)) return AdaptiveOutcome::no_estimate;
    if (problem.remesh_if_worn_out(error / target.accuracy)) continue;

    const std::vector<RefinementMark> marks = problem.mark(target);
    if (!marks.empty() && round < most_rounds && problem.refine(marks)) continue;
    problem.accept_mesh();
    return marks.empty() ? AdaptiveOutcome::met : AdaptiveOutcome::stopped;
  }
}

}  // namespace emnet
