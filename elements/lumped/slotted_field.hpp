#pragma once

#include <vector>

namespace emnet {

/// An endless row of rectangular teeth, unrolled along the gap.
struct SlottedRow {
  double pitch = 0;
  double width = 0;
  double height = 0;  // may be infinite

  double slot() const { return pitch - width; }
  bool operator==(const SlottedRow&) const = default;
};

/// The distance between two teeth's centres from which on not even their slots face each other.
inline double facing_range(const SlottedRow& fixed, const SlottedRow& moving) {
  return fixed.pitch - fixed.width / 2 + moving.pitch - moving.width / 2;
}

/// Laplace's equation in the air between two rows of teeth, each tooth at its own potential.
///
/// The unknown is the potential across each slot's opening, piecewise linear and finest at the corners. For such a
/// potential the energies of the gap and of the slots have closed forms, so neither needs a mesh. Eliminating the
/// unknowns leaves the permeances between the teeth.
class SlottedField {
 public:
  /// Permeances over mu0 and the depth, from one tooth of the fixed row.
  struct Shapes {
    long first = 0;              // the moving tooth that `facing` starts with
    std::vector<double> facing;  // to each moving tooth within `facing_range`
    double next = 0;             // to the next fixed tooth, down to half the slot's width below their faces
  };

  SlottedField(const SlottedRow& fixed, const SlottedRow& moving, double gap);

  /// Moving tooth 0 stands `offset` past the fixed tooth.
  Shapes solve(double offset) const;

  /// A row's slot, in units of the gap. There is a hat function on each point but the first and the last.
  struct Opening {
    SlottedRow row;
    std::vector<double> points;
    std::vector<double> energy;  // in the slot, for each pair of hats
  };

 private:
  double gap_;
  Opening fixed_, moving_;
};

}  // namespace emnet
