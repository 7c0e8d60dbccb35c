#pragma once

#include <span>
#include <vector>

#include "base/core/disjoint_sets.hpp"
#include "elements/lumped/circuit.hpp"
#include "solver/linalg/over_relaxation.hpp"
#include "solver/linalg/sparse_cholesky.hpp"

namespace emnet {

/// A circuit's linear equations in its node potentials. Nodes that ideal branches join share one unknown, and each
/// connected part has a reference of its own.
class NodalEquations {
 public:
  /// Follows the circuit's connections, and keeps the symbolic analysis wherever it covers them. Throws a ValueError
  /// with the branch's index for a loop of ideal branches, or a flux source that has no way back.
  void connect(const Circuit& circuit);

  /// Takes a permeance for each branch; an ideal one's is ignored.
  void assemble(std::span<const double> permeances);
  bool factorize() { return matrix_.factorize(); }

  /// Finds the changes of potential and flux with which each branch takes up its `mismatch` of MMF and `flux` plus its
  /// change is conserved. `flux` may be empty, for none. Needs `factorize`.
  void solve(std::span<const double> mismatch, std::span<const double> flux, std::span<double> potential_change,
             std::span<double> flux_change);

  /// As `solve`, by successive over-relaxation. False if that stalls.
  bool relax(std::span<const double> mismatch, std::span<const double> flux, std::span<double> potential_change,
             std::span<double> flux_change);

  /// Shifts each connected part so that its first node is at 0.
  void refer_to_first_nodes(std::span<double> potentials) const;

  int unknown_count() const { return matrix_.size(); }
  size_t factor_size() const { return matrix_.factor_size(); }

 private:
  struct Link {
    enum class Kind { open, passive, ideal };
    int from, to;
    Kind kind;
    bool operator==(const Link&) const = default;
  };

  /// An ideal branch, which fixes the potential of `child` from that of `parent`.
  struct Tie {
    int branch, parent, child;
    double direction;  // 1 if the branch runs from parent to child
  };

  struct Stamp {
    int branch, from_diagonal, to_diagonal, between;
  };

  /// A matrix that was analysed for other connections, to which a moving gap may return.
  struct Shelved {
    std::vector<SparseCholesky::Coupling> couplings;
    SparseCholesky matrix;
  };

  void tie_ideal_branches(int node_count);
  void find_parts(int node_count);
  bool place_stamps(const SparseCholesky& matrix, int unknowns);
  bool take_from_shelf(int unknowns);
  void shelve();
  void extend_pattern(int unknowns);
  void check_flux_sources(const Circuit& circuit);
  void gather(std::span<const double> mismatch, std::span<const double> flux, std::span<double> potential_change);
  void scatter(std::span<const double> mismatch, std::span<const double> flux, std::span<const double> unknowns,
               std::span<double> potential_change, std::span<double> flux_change);

  std::vector<Link> links_;
  std::vector<Tie> ties_;                        // parents before children
  std::vector<std::pair<int, int>> ideal_ends_;  // node and branch
  std::vector<Stamp> stamps_;
  std::vector<int> unknown_of_, first_of_part_;  // for each node
  std::vector<SparseCholesky::Coupling> couplings_;
  DisjointSets sets_;
  SparseCholesky matrix_;
  std::vector<Shelved> shelf_;  // the longest unused first
  std::vector<double> permeances_, right_side_, relaxed_, outflow_;
  OverRelaxation over_relaxation_;
};

}  // namespace emnet
