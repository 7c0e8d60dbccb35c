#pragma once

#include <span>

namespace emnet {

/// Two smooth, linear cores that face each other across a gap, as a magnetic transmission line. Between conductors the
/// gap's flux density obeys B'' = beta^2 B, with beta^2 = 2 / (gap core_width mu_r); it steps by mu0 I / gap at each
/// conductor, and no flux passes the ends. Sizes are in metres.
struct MagneticLine {
  struct Conductor {
    double position;  // from 0 to the length
    double turns;     // on both cores together, with their sign
  };
  using Winding = std::span<const Conductor>;

  double length, gap, core_width, depth;
  double mu_r;  // may be infinite

  /// In T for each ampere. At a conductor it is the mean of both sides.
  double gap_field(Winding winding, double position) const;

  /// In H: the flux linkage of one winding for each ampere in the other, which may be the same.
  double inductance(Winding linked, Winding driven) const;
};

}  // namespace emnet
