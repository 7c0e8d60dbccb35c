#pragma once

#include <vector>

#include "elements/fem2d/cell_matrix.hpp"

namespace emnet {

/// The material state at the quadrature points of the saturating cells, which gives their part of the energy, of its
/// gradient and of the tangent. G is kept as a start and a step, so that a line search evaluates only the B-H curves.
class IronState {
 public:
  using Space = CellSpace<network_order>;

  /// Integrals over the saturating cells, in J.
  struct Totals {
    double energy = 0;
    double scale = 0;  // of B H
    double slope = 0;  // of the energy along the step
  };

  /// The space must outlive it.
  explicit IronState(const Space& space) : space_(space), batches_(space.saturating_batches()) {}

  bool is_empty() const { return batches_.empty(); }
  const Totals& totals() const { return totals_; }

  /// Starts at these fluxes, with no step, and evaluates there.
  void start_at(const Loops& flux);
  void set_step(const Loops& step);
  /// Finds the reluctivities and the totals at `fraction` of the step.
  void evaluate(double fraction);
  /// Moves the start by `fraction` of the step.
  void advance(double fraction);

  // These need the start to be where the reluctivities were evaluated.

  /// Adds the gradient of the energy.
  void add_drop(Loops& drop) const;
  void write_tangent(CellMatrix& matrix) const;
  /// The matrix with frozen permeabilities.
  void write_secant(CellMatrix& matrix) const;

  /// Step limiting, after a whole step to `flux`: starts each point where it is best linearized next, with the step
  /// that leads from there to `flux`. Of the totals, only the scale follows. Returns the energy that the limiting puts
  /// at stake, in J.
  double limit_step(const Loops& flux);
  /// Adds the gradient at the end of that step, by the laws as linearized at its start.
  void add_linearized_drop(Loops& drop) const;

 private:
  struct Batch {
    Space::PointVectors start, step;  // of G
    std::array<Reluctivity, Space::point_count> reluctivities;
  };

  /// Each takes a function of a batch's state and the number of a quadrature point.
  template <class FieldAt>
  void add_field(const FieldAt& field_at, Loops& drop) const;
  template <class ReluctivityAt>
  void write_blocks(const ReluctivityAt& reluctivity_at, CellMatrix& matrix) const;

  const Space& space_;
  std::vector<Batch> batches_;
  Totals totals_;
};

}  // namespace emnet
