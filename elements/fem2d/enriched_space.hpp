#pragma once

#include <span>
#include <vector>

#include "elements/fem2d/cell_network.hpp"
#include "solver/linalg/sparse_cholesky.hpp"

namespace emnet {

/// The space of one degree more on the same mesh, linearized at a solution. One Newton step in it, the correction,
/// measures that solution's error, and adjoint solves weight its residual for each result (the dual-weighted residual
/// method: Becker and Rannacher, 2001).
class EnrichedSpace {
 public:
  using Space = CellSpace<network_order + 1>;

  /// What the Newton step must be good for.
  enum class Precision {
    goals,       // flux linkages and ordinary forces
    weak_field,  // B where the field holds next to no energy
    difference,  // a field that is the small difference of two corrected ones
  };

  explicit EnrichedSpace(CellNetwork& network);
  EnrichedSpace(const EnrichedSpace&) = delete;
  EnrichedSpace& operator=(const EnrichedSpace&) = delete;

  /// The network must be solved for the same sources as `mmf`. Finds the Newton step from its solution, which is not
  /// finite if that is singular.
  void correct(const Loops& mmf, Precision precision);

  const Space& space() const { return space_; }
  /// The residual of the network's solution in this space, in MMF.
  const Loops& residual() const { return residual_; }
  const Loops& correction() const { return correction_; }
  const Loops& corrected_flux() const { return corrected_; }

  /// The number of loops that the enrichment adds. They come last.
  int added_size() const { return added_size_; }

  /// Replaces a result's derivative by the loop fluxes with its sensitivity to each added loop, once the network's own
  /// loops have adjusted (the residual of the adjoint problem). Returns the derivative's product with that adjustment,
  /// which for a winding is its incremental inductance.
  double find_sensitivity(Loops& derivative);
  /// That adjustment, as of the last `find_sensitivity`.
  const Loops& adjoint() const { return response_; }

  /// Solves approximately with the matrix of the added loops alone.
  void respond_in_added(Eigen::Ref<Loops> mmf);

  /// Distributes a value for each added loop over the cells that the loop belongs to.
  std::vector<double> sums_by_cell(const Loops& values) const;

  std::vector<Loops> linkage_sensitivities;  // for each coil, as last found; the caller keeps them

 private:
  static constexpr int first_added = CellNetwork::Space::cell_size;
  static constexpr int added_per_cell = Space::cell_size - first_added;

  /// An entry between two added loops of a long cell.
  struct Tie {
    size_t cell;
    int entry, slot;
  };

  void find_ties();
  void linearize(const Loops& mmf);
  void factorize_added();
  void find_drop(const Loops& flux, Loops& drop) const;
  void precondition(const Loops& mmf, Loops& flux);

  CellNetwork& network_;
  StiffnessOperator<network_order + 1> stiffness_;
  const Space& space_;
  int own_size_, added_size_;
  Buffer<Space::Metrics> iron_metrics_;  // of the saturating batches, as last linearized

  // In a long cell the added loops are tied closely to each other; elsewhere the diagonal stands for them well.
  Loops diagonal_;
  std::vector<int> tied_loops_;  // counted from the first added one
  std::vector<Tie> ties_;        // by cell
  SparseCholesky tied_;
  std::vector<double> tied_values_;

  Loops residual_, correction_, corrected_;
  Loops cg_residual_, heading_, drop_, response_;
};

}  // namespace emnet
