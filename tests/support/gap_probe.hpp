#pragma once

#include <string>

#include "networks/lumped/network_solver.hpp"
#include "support/solving.hpp"

namespace emnet::test {

/// An air gap between the nodes s0, s1... and r0, r1..., whose permeances can be read pair by pair. The model has the
/// parameters `x`, `y` and `theta` (0), which place a body.
class GapProbe {
 public:
  /// `keys` describe the gap, and must name `fixed` nodes on one side and `moving` on the other.
  GapProbe(const std::string& keys, int fixed, int moving);

  GapProbe& at(const Values& position);

  /// In H, with its slopes for each mm and each degree. Without arguments, the sum over all pairs.
  Dual permeance(int fixed = any, int moving = any) const;

  static constexpr int any = -1;

 private:
  SharedModel model_;
  NetworkSolver solver_;
};

}  // namespace emnet::test
