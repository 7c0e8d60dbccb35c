#pragma once

#include <tbb/task_arena.h>

#include "networks/drawing/drawing_reader.hpp"
#include "networks/fem3d/solid_problem.hpp"

namespace emnet {

/// Solves a model whose `geometry` is a solid. It morphs its mesh to follow the bodies, and makes a new one where that
/// would strain the cells too much, or where a part changes its shape.
class SolidSolver final : public ModelSolver {
 public:
  SolidSolver(std::shared_ptr<const Model> model, SolveOptions options);

  const Results& prepare(std::span<const Setting> settings) override;
  const Results& solve(std::span<const Setting> settings) override;
  const Results* solve_on_same_mesh(std::span<const Setting> settings, bool in_full) override;
  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override;
  std::string summary() const override;
  std::unique_ptr<SolidView> solid_view() override;

 private:
  void read_point(std::span<const Setting> settings);
  /// Morphs the present mesh to the point. False, with nothing changed, if that would strain it by more.
  bool follow(double most_strain);
  void make_mesh();
  void solve_and_refine(std::span<const Setting> settings);
  void solve_without_refining(bool in_full);
  void start_results();
  void fail_as_singular();
  bool take_convergence(const SolidProblem& problem);
  void store_results(SolidProblem& problem, bool in_full);

  std::shared_ptr<const Model> model_;
  SolveOptions options_;
  tbb::task_arena threads_;
  ProbeReader probe_reader_;
  bool is_tolerance_given_, expects_more_points_;
  SolidPoint point_;
  std::optional<DrawingReader> reader_;  // of the point's shape, with the bodies wherever they stood at the time
  bool needs_new_mesh_ = true;
  std::optional<SolidMeshState> state_;
  bool can_morph_ = false;
  double first_strain_ = 1;  // that the mesh had when it was made
  int cells_before_morphing_ = 0;
  std::optional<SolidResults> packer_;
  Results results_;
};

}  // namespace emnet
