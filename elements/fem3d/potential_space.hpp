#pragma once

#include <Eigen/Core>

#include "elements/fem3d/cube.hpp"
#include "geometry/solid/cell_tree.hpp"

namespace emnet {

using Potentials = Eigen::VectorXd;

/// The continuous scalar potentials on a mesh of cells. A shape function belongs to a vertex, an edge or a face. Where
/// that lies within a larger neighbour's face, it has no unknown of its own, and follows the neighbour (a hanging
/// node).
class PotentialSpace {
 public:
  /// A cell's coefficient of `mode` holds `weight` times the unknown.
  struct Term {
    double weight;
    int unknown;
    uint8_t mode;
    uint16_t place;  // of the unknown, in `unknowns_of` the cell
  };

  explicit PotentialSpace(const CellTree& tree);

  int size() const { return size_; }
  /// The vertices' unknowns come first.
  int vertex_count() const { return vertex_count_; }

  /// Sorted by their place.
  std::span<const Term> terms_of(int cell) const {
    return {&terms_[first_terms_[cell]], terms_.data() + first_terms_[cell + 1]};
  }
  std::span<const int> unknowns_of(int cell) const {
    return {&unknowns_[first_unknowns_[cell]], unknowns_.data() + first_unknowns_[cell + 1]};
  }

  void gather(int cell, const Potentials& potentials, Cube& coefficients) const {
    coefficients.row.fill(0);
    for (const Term& term : terms_of(cell)) coefficients[term.mode] += term.weight * potentials[term.unknown];
  }
  void scatter(int cell, const Cube& coefficients, Potentials& sums) const {
    for (const Term& term : terms_of(cell)) sums[term.unknown] += term.weight * coefficients[term.mode];
  }

  /// Where the cell's unknowns begin in a list of those of all cells in turn. The cell may be one past the last.
  size_t first_place_of(int cell) const { return first_unknowns_[cell]; }
  int cell_count() const { return static_cast<int>(is_hanging_.size()); }

  /// Sets the unknowns that are the cell's own, from the coefficients of a potential that is continuous.
  void assign(int cell, const Cube& coefficients, Potentials& potentials) const;

 private:
  int size_ = 0, vertex_count_ = 0;
  std::vector<Term> terms_;
  std::vector<int> unknowns_;
  std::vector<size_t> first_terms_, first_unknowns_;
  std::vector<std::bitset<Cube::size>> is_hanging_;  // for each cell and mode
};

}  // namespace emnet
