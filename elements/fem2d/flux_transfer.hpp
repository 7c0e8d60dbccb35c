#pragma once

#include "elements/fem2d/generated_network.hpp"

namespace emnet {

/// Interpolates a solution from a mesh to one that refinement or remeshing has made of it.
class FluxTransfer {
 public:
  FluxTransfer(const GeneratedNetwork& from, const GeneratedNetwork& to);

  /// `space` is that of the first network or of its enriched space.
  template <int Order>
  Loops operator()(const CellSpace<Order>& space, const Loops& flux) const;

 private:
  /// A loop of a cell that is left as it was.
  struct Kept {
    int loop, old_loop;
    double sign;
  };

  /// Any other: its value is the old flux at its place, for a side less the mean of the side's ends.
  struct Made {
    int cell, k;
    CellPoint place;
  };

  const CellNetwork::Space& space_;
  std::vector<Kept> kept_;
  std::vector<Made> made_;  // a side after its ends
};

}  // namespace emnet
