#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/sliding_interface.hpp"
#include "elements/network/coil_response.hpp"
#include "solver/linalg/frontal_cholesky.hpp"
#include "solver/nonlinear/newton.hpp"

namespace emnet {

/// The network of a mesh, in loop fluxes, which last from one point to the next as its warm start.
class CellNetwork final : public ConvexNetwork {
 public:
  using Space = CellSpace<network_order>;

  /// The mesh must outlive it.
  explicit CellNetwork(const Mesh& mesh);

  /// Takes the fluxes and the order of elimination from a network of the same cells in another shape.
  void take_over(CellNetwork& other);

  /// Sets how far each subdomain has slid, and the coils' currents.
  void load(std::span<const double> offsets, std::span<const double> currents);

  /// Brings the fluxes near the solution, in fewer steps than a damped Newton takes where iron passes its knee.
  Convergence approach(int most_steps, const IterationWatcher& watch);

  std::optional<Step> plan_step(bool refresh) override;
  Trial move_to(double fraction) override;
  double reuse_contraction() const override { return 0.25; }

  const Space& space() const { return space_; }
  const std::vector<InterfaceSegment>& interface_segments() const { return segments_; }
  const Loops& mmf() const { return mmf_; }
  const Loops& flux() const { return flux_; }
  void start_from(const Loops& flux);

  double coenergy();

  /// The share of the sources' MMF that the iron takes, weighed by flux: it rises from near 0 as the iron saturates.
  double iron_share() const { return iron_scale_ == 0 ? 0 : iron_scale_ / mmf_.dot(flux_); }

  /// Factorizes at the present fluxes, unless they have moved by less than `drift` in the energy norm since that was
  /// last done. False if singular.
  bool linearize(double drift);

  /// Another way to linearize: write the block of each saturating batch, and factorize. False if singular.
  Lanes* block_of(size_t batch) { return &values_[batch * entries_per_cell]; }
  bool factorize_blocks();

  /// Replaces MMFs by the fluxes that they drive in the network as last linearized.
  void respond(double* mmf) { factors_.solve(mmf); }

  /// Needs `linearize` first, and undoes it.
  bool find_coil_response(CoilResponse& response);

  /// The matrix as a sum of blocks, with the saturating cells' quadrature points at these reluctivities.
  const BlockPattern& pattern() const { return pattern_; }
  const double* values_with(std::span<const Lanes> reluctivities);

 private:
  static constexpr int entries_per_cell = Space::cell_size * (Space::cell_size + 1) / 2;

  /// What is known at the quadrature points of a batch that saturates.
  struct Saturation {
    Space::PointVectors start, step;  // of G, for the planned step
    std::array<Reluctivity, Space::point_count> reluctivities;
  };

  void connect(std::span<const double> offsets);
  void find_linear_drop(const Loops& flux, Loops& drop) const;
  void read_fluxes();
  void settle();
  void evaluate_iron();
  double hold_back();
  bool factorize(bool frozen);

  template <class ReluctivityOf>
  void write_saturating_blocks(const ReluctivityOf& reluctivity_of);

  Space space_;
  std::vector<double> offsets_;
  std::vector<InterfaceSegment> segments_;
  std::vector<NitscheBlock<network_order>> nitsche_blocks_;
  std::vector<Space::Metrics> linear_metrics_;  // of the batches that do not saturate
  std::vector<Saturation> saturations_;

  BlockPattern pattern_;
  std::vector<Lanes> values_;  // the blocks of the batches, and then those of the gap
  FrontalCholesky factors_;
  bool is_analyzed_ = false;
  double drift_;  // since the tangent was factorized; infinite if it is not

  // The fluxes are `fraction_` of the way along the planned step from its start.
  Loops mmf_, flux_, step_, gradient_;
  Loops linear_drop_, step_drop_;  // the linear part's MMFs, at the start and for the step
  double fraction_ = 0;
  bool is_read_ = false;       // whether the rest of this belongs to `flux_`
  bool is_held_back_ = false;  // whether `step` leads from where the quadrature points are linearized to where they are
  double step_size_ = 0;       // relative, in the energy norm
  double iron_energy_ = 0, iron_scale_ = 0, iron_slope_ = 0;
  double linear_slope_ = 0, linear_curvature_ = 0;  // the linear part's parabola along the step
};

}  // namespace emnet
