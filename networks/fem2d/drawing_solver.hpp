#pragma once

#include <memory>
#include <optional>

#include "elements/fem2d/error_estimate.hpp"
#include "networks/drawing/slip_watch.hpp"
#include "networks/fem2d/mesh_cache.hpp"
#include "networks/fem2d/probe_accuracy.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

/// The places of the results under `accuracy`, after those that every model has.
enum AccuracyResult : size_t { estimate_result, loops_result, cells_result, first_absolute_error };

/// Solves a model that has a `geometry`: makes its network, and refines it until the error estimate is met.
/// A network is kept for as long as it serves the points well.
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
  const std::vector<Probe>& probes() const { return probes_; }

 private:
  /// What the results are named after, so that a new drawing with the same names keeps its layout.
  using Naming = std::vector<std::pair<std::string, size_t>>;

  void update_layout(const Drawing& drawing);
  void pre_refine(std::span<const Setting> first_point);
  std::optional<ErrorEstimate> solve_within(double accuracy);
  std::optional<ErrorEstimate> refine_within(double accuracy);
  std::optional<ErrorEstimate> extrapolated_estimate(double accuracy);
  MeasuredError measure(double accuracy, double aim);
  std::vector<Mesher::Request> refinement_for(const MeasuredError& measured, double accuracy, double aim);
  void read_probes();
  bool has_moved() const;
  bool is_worn_out(double excess) const;
  bool converge();
  size_t result_of(const Goal& goal) const;
  bool wants(const Goal& goal) const;
  void fail_as_singular();
  size_t most_vertices() const;
  void store_results(const ErrorEstimate& estimate, bool with_fields = true);
  void store_errors(const ErrorEstimate& estimate);
  void store_fields();
  void warn_of_guessed_curves(const std::vector<RegionField>& fields);
  void warn_of_net_current();

  std::shared_ptr<const Model> model_;
  SolveOptions options_;
  MeshCache meshes_;
  ProbeReader probe_reader_;
  bool is_sweep_, expects_more_points_;
  std::vector<Dual> parameters_;
  std::vector<double> currents_;
  FluxHistory::Place place_;
  std::vector<Probe> probes_;
  std::vector<Goal> goals_;
  ProbeAccuracy probe_accuracy_;
  bool lacks_correction_ = false;
  std::optional<DrawingReader> layouts_reader_;
  Naming naming_;
  std::optional<FieldResults> field_results_;
  SlipWatch slips_;
  CoilResponse response_;
  Results results_;
};

}  // namespace emnet
