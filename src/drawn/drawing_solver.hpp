#pragma once

#include <memory>
#include <optional>

#include "drawn/drawing_reader.hpp"
#include "drawn/field_results.hpp"
#include "field/error_estimate.hpp"
#include "model/model_solver.hpp"

namespace emnet {

/// Solves a model that has a `geometry`: makes its network, and refines it until the error estimate is met.
/// The network is kept for as long as the points differ in currents and sliding alone, and it serves them well.
class DrawingSolver final : public ModelSolver {
 public:
  DrawingSolver(std::shared_ptr<const Model> model, SolveOptions options);

  const Results& prepare(std::span<const Setting> settings) override;
  const Results& solve(std::span<const Setting> settings) override;
  std::shared_ptr<const ResultLayout> layout_at(std::span<const Setting> settings) override;
  std::string summary() const override;

  /// As of the last point prepared or solved.
  const GeneratedNetwork& generated() const { return *generated_; }
  const std::vector<Probe>& probes() const { return probes_; }

 private:
  /// What the results are named after, so that a new drawing with the same names keeps its layout.
  using Naming = std::vector<std::pair<std::string, size_t>>;

  void update_layout();
  void generate();
  std::optional<std::vector<double>> slide_to(std::span<const Dual> parameters) const;
  void rehearse(std::span<const Setting> first_point);
  std::optional<ErrorEstimate> refine_to(double accuracy);
  bool has_slid() const;
  bool is_worn_out(double excess) const;
  bool converge();
  void fail_as_singular();
  size_t most_vertices() const;
  bool refine(const std::vector<Mesher::Request>& requests);
  void store_results(const ErrorEstimate& estimate);
  void warn_of_net_current();

  std::shared_ptr<const Model> model_;
  SolveOptions options_;
  std::vector<Dual> parameters_;
  std::vector<double> currents_, offsets_;
  std::vector<Probe> probes_;
  std::unique_ptr<const DrawingReader> reader_;
  std::unique_ptr<const Domain> domain_;
  std::unique_ptr<Mesher> mesher_;
  std::unique_ptr<GeneratedNetwork> generated_;
  size_t unslid_cells_ = 0;  // what the network needed where it was made
  Naming naming_;
  std::optional<FieldResults> field_results_;
  CoilResponse response_;
  Results results_;
};

}  // namespace emnet
