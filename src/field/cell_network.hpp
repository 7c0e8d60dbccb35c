#pragma once

#include <span>
#include <vector>

#include "field/gap_segments.hpp"
#include "solver/coil_response.hpp"
#include "solver/newton.hpp"
#include "solver/sor.hpp"
#include "solver/sparse_cholesky.hpp"

namespace emnet {

/// The network of a mesh, in loop fluxes, which last from one point to the next as its warm start.
class CellNetwork final : public ConvexNetwork {
 public:
  using Space = CellSpace<network_order>;

  /// The mesh must outlive it.
  explicit CellNetwork(const Mesh& mesh);

  /// Sets how far each zone has slid, and the coils' currents.
  void load(std::span<const double> offsets, std::span<const double> currents);

  std::optional<Step> plan_step(bool refresh) override;
  Trial move_to(double fraction) override;
  double reuse_contraction() const override { return 0.25; }

  /// Each sample of a saturating cell is a tube.
  SecantNetwork secant_network();

  const Space& space() const { return space_; }
  const std::vector<GapSegment>& gap_segments() const { return segments_; }
  const Loops& flux() const { return flux_; }
  void start_from(const Loops& flux) { flux_ = flux; }

  double coenergy() const;

  /// Factorizes at the present fluxes, with the curves' slopes or with `frozen` permeabilities. False if singular.
  bool linearize(bool frozen);

  /// Replaces MMFs by the fluxes that they drive in the network as last linearized.
  void respond(Eigen::Ref<Loops> mmf) { matrix_.solve({mmf.data(), static_cast<size_t>(mmf.size())}); }

  /// Needs `linearize(false)` first, and undoes it.
  bool find_coil_response(CoilResponse& response);

 private:
  static constexpr int entries_per_cell = Space::cell_size * (Space::cell_size + 1) / 2;

  struct SaturatingCell {
    int cell;
    const BhCurve* curve;
    std::array<int, entries_per_cell> slots;
    Space::Turned start, step;
  };

  void connect(std::span<const double> offsets);
  void add_block(const SaturatingCell& cell, const Space::Block& block);
  bool relax_with(std::span<const double> reluctivities);
  Loops times_linear_part(const Loops& flux) const;

  Space space_;
  std::vector<double> offsets_;
  std::vector<GapSegment> segments_;
  SparseCholesky matrix_;
  OverRelaxation over_relaxation_;
  std::vector<double> linear_values_;  // the share of the matrix that does not depend on the fluxes
  std::vector<SaturatingCell> saturating_;
  bool factorized_ = false;
  Loops flux_, start_, step_, mmf_;
  double linear_slope_ = 0, linear_curvature_ = 0;  // the linear part's parabola along the step
};

}  // namespace emnet
