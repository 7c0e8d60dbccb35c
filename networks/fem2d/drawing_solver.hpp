#pragma once

#include <memory>
#include <optional>

#include "networks/drawing/slip_watch.hpp"
#include "networks/fem2d/drawing_problem.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// Solves a model that has a `geometry`. For each point it gets a mesh from a `MeshCache`, runs the adaptive loop on a
/// `DrawingProblem`, and has `DrawingResults` pack the solution.
class DrawingSolver final : public ModelSolver {
 public:
  DrawingSolver(std::shared_ptr<const Model> model, SolveOptions options);

  const Results& prepare(std::span<const Setting> settings) override;
  const Results& solve(std::span<const Setting> settings) override;
  const Results* solve_on_same_mesh(std::span<const Setting> settings, bool in_full) override;
  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override;
  std::string summary() const override;
  std::unique_ptr<const FieldView> field() override;

  /// As of the last point prepared or solved; if it was solved, with its fluxes corrected.
  const GeneratedNetwork& generated();
  const std::vector<Probe>& probes() const { return point_.probes; }

  // For the slice of a skewed model.
  /// As `solve`, with this accuracy for the one point.
  const Results& solve_to(double accuracy, std::span<const Setting> settings);
  const PointAccuracy& accuracy_of_slice() const { return accuracy_of_slice_; }
  const AccuracyResults& accuracy_results() const { return packer_->accuracy(); }

 private:
  void update_layout(const Drawing& drawing);
  void read_probes();
  void pre_refine(std::span<const Setting> first_point);
  std::optional<PointAccuracy> solve_within(double accuracy);
  void take_convergence(const DrawingProblem& problem);
  void fail_as_singular();
  void store_results(const PointAccuracy& accuracy, bool in_full);
  void store_fields();

  std::shared_ptr<const Model> model_;
  SolveOptions options_;
  MeshCache meshes_;
  ProbeReader probe_reader_;
  bool is_sweep_, expects_more_points_;
  OperatingPoint point_;
  bool lacks_correction_ = false;
  std::optional<DrawingReader> layouts_reader_;
  std::optional<DrawingResults> packer_;
  SlipWatch slips_;
  Results results_;
  PointAccuracy accuracy_of_slice_;
};

}  // namespace emnet
