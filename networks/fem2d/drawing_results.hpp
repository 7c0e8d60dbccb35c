#pragma once

#include <memory>

#include "networks/drawing/accuracy_results.hpp"
#include "networks/fem2d/cached_mesh.hpp"
#include "networks/fem2d/operating_point.hpp"
#include "networks/fem2d/probe_accuracy.hpp"

namespace emnet {

/// How good a solution is. Until an estimate has been made, it claims no error.
struct PointAccuracy {
  std::vector<Goal> goals;
  ErrorEstimate estimate{{}, {}, 0};  // of those
  ProbeAccuracy probes;

  /// The result `accuracy.estimate`.
  double worst() const { return std::max(estimate.worst, probes.worst); }
};

/// Names a drawing's results, and packs a solution into them.
class DrawingResults {
 public:
  /// The options must outlive it.
  DrawingResults(const Model& model, const SolveOptions& options, const Drawing& drawing,
                 const std::vector<Probe>& probes);

  /// Whether another drawing of the model has results of the same names.
  bool fits(const Drawing& drawing, const std::vector<Probe>& probes) const;

  const std::shared_ptr<ResultLayout>& layout() const { return layout_; }
  const FieldResults& fields() const { return fields_; }
  const AccuracyResults& accuracy() const { return accuracy_; }

  /// Whether a wanted result depends on the goal.
  bool wants(const Goal& goal) const { return accuracy_.wants(goal); }

  /// Stores all values but those of `fields`. False if the equations for the inductances are singular.
  bool store_values(GeneratedNetwork& generated, const PointAccuracy& accuracy, std::vector<double>& values);

  /// After `store_values`, fills in `errors` and `mesh`.
  void store_errors(const CachedMesh& cached, const PointAccuracy& accuracy, Results& results) const;

 private:
  /// What the results are named after.
  using Naming = std::vector<std::pair<std::string, size_t>>;

  static Naming naming_of(const Drawing& drawing, const std::vector<Probe>& probes);

  const SolveOptions& options_;
  Naming naming_;
  std::shared_ptr<ResultLayout> layout_;
  AccuracyResults accuracy_;
  FieldResults fields_;
  CoilResponse response_;
};

}  // namespace emnet
