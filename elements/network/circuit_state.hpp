#pragma once

#include <span>
#include <vector>

#include "elements/lumped/circuit.hpp"
#include "elements/network/nodal_equations.hpp"
#include "solver/nonlinear/newton.hpp"

namespace emnet {

/// A circuit's fluxes and potentials, which last from one point to the next as its warm start.
///
/// Newton iterates on the fluxes: each branch is linearized at its flux, where H(B) bends the way that Newton likes.
/// Only the linear system of a step is written in node potentials, which keeps it as sparse as the circuit.
class CircuitState final : public ConvexNetwork {
 public:
  /// The circuit must stay as it is until the next `load`. Throws as NodalEquations::connect does.
  void load(const Circuit& circuit, std::span<const double> currents);

  /// Makes the next `load` start cold.
  void forget();

  /// Makes the next `load` start from these fluxes, one for each of `tubes`. Any other count is ignored.
  void start_from(std::span<const double> tube_fluxes);

  std::optional<Step> plan_step(bool refresh) override;
  Trial move_to(double fraction) override;
  double reuse_contraction() const override;

  /// One pass of the nodal method by over-relaxation, the saturating branches held at these reluctances.
  bool relax_with(std::span<const double> reluctances);

  /// The indices of the saturating branches, and the state of each.
  std::span<const int> tubes() const { return tubes_; }
  std::span<const TubeState> tube_states() const { return tube_states_; }

  const Circuit& circuit() const { return *circuit_; }
  std::span<const double> flux() const { return flux_; }
  std::span<const double> potentials() const { return potentials_; }

  /// The MMF across the branch's own reluctance.
  double drive(size_t b) const { return paths_[b].mmf + (potentials_[paths_[b].from] - potentials_[paths_[b].to]); }

  enum class Permeability { incremental, frozen };

  /// Prepares `respond` at the present fluxes. False if the equations are singular.
  bool linearize(Permeability permeability);

  /// The fluxes of the linearized circuit under these MMFs and source fluxes (which may be empty).
  std::span<const double> respond(std::span<const double> mmf, std::span<const double> source_flux);

 private:
  // What each step reads of the circuit, without the derivatives that would crowd it out of the cache.
  struct Path {
    int from, to;
    double mmf;  // with the coils'
  };
  struct TubeLaw {
    const BhCurve* curve;
    std::span<const Slice> slices;
  };
  struct LinearBranch {
    size_t index;
    double reluctance, source_flux;
  };

  void evaluate_tubes();
  bool linearize_by_chords();

  /// The factor's entries for each unknown.
  double fill() const;

  const Circuit* circuit_ = nullptr;
  NodalEquations equations_;
  std::vector<Path> paths_;
  std::vector<LinearBranch> linear_;
  std::vector<int> tubes_;
  std::vector<TubeLaw> laws_;
  std::vector<TubeState> tube_states_;
  std::vector<double> tube_drives_;                                  // after the last step that was taken
  std::vector<double> flux_, start_, step_, permeances_, mismatch_;  // for each branch
  std::vector<double> potentials_, potential_step_;                  // for each node
  bool balanced_ = false;
  double least_scale_ = 0;
  double linear_slope_ = 0, linear_curvature_ = 0;  // the linear branches' parabola along the step
};

}  // namespace emnet
