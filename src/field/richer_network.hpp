#pragma once

#include <span>
#include <vector>

#include "field/cell_network.hpp"

namespace emnet {

/// A cell network's cells with loops of one degree more, linearized at its solution. What these would change is the
/// measure of its error.
class RicherNetwork {
 public:
  using Space = CellSpace<network_order + 1>;

  explicit RicherNetwork(CellNetwork& network);

  /// The network must be solved and linearized. Finds the Newton step from its solution.
  void correct(std::span<const double> currents);

  const Space& space() const { return space_; }
  /// The MMF that the network's solution leaves unbalanced in each loop.
  const Loops& imbalance() const { return imbalance_; }
  const Loops& correction() const { return correction_; }
  const Loops& corrected_flux() const { return corrected_; }

  /// For a result with this derivative by the loop fluxes: its sensitivity to each loop that the network lacks, once
  /// the network's own loops have adjusted (the residual of the adjoint problem). The network's own loops get 0.
  Loops sensitivity(const Loops& derivative) const;

  /// Roughly, the fluxes that these MMFs drive in the added loops alone.
  Loops added_response(const Loops& mmf);

  /// Shares out a value for each added loop among the cells, and adds it to theirs.
  void add_to_cells(const Loops& values, double factor, std::vector<double>& cells) const;

 private:
  static constexpr int added_per_cell = Space::cell_size - CellNetwork::Space::cell_size;

  Loops linearize(std::span<const double> currents);
  void factorize_added();
  Loops times(const Loops& flux) const;
  Loops preconditioned(const Loops& mmf);

  CellNetwork& network_;
  Space space_;
  int own_size_, added_size_;
  std::vector<Space::Block> blocks_;
  std::vector<GapBlock<network_order + 1>> gaps_;
  std::vector<bool> is_long_;  // for each cell
  SparseCholesky added_;
  Loops imbalance_, correction_, corrected_;
};

}  // namespace emnet
