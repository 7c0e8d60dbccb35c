#pragma once

#include <span>
#include <vector>

#include "base/core/dual.hpp"
#include "materials/laws/material.hpp"

namespace emnet {

/// A stretch of a flux tube over which the flux density is taken as uniform.
struct Slice {
  Dual length;  // m
  Dual area;    // m^2
};

/// One flux path. Its flux counts from `from` to `to`, and is driven by U = u(from) - u(to) + mmf + the coils' turns
/// times their currents.
struct Branch {
  enum class Law {
    linear,      // flux = source_flux + permeance U; the permeance may be 0
    saturating,  // U = the sum over the slices of length H(flux / area)
    ideal,       // U = 0; `reluctance` is 0 too, but its derivatives still give a force
  };

  int from = 0;
  int to = 0;
  Law law = Law::linear;
  int first_slice = 0;
  int slice_count = 0;
  const BhCurve* curve = nullptr;
  double remanent_coenergy = 0;  // J/m^3, of a magnet with a curve
  Dual permeance;                // H
  Dual reluctance;               // 1/H
  Dual source_flux;              // Wb
  Dual mmf;                      // A
};

/// A coil's turns around a branch.
struct Winding {
  int coil;
  int branch;
  Dual turns;
};

/// A lumped network at one position: what the elements write and the solver reads.
struct Circuit {
  int node_count = 0;
  std::vector<Branch> branches;
  std::vector<Slice> slices;
  std::vector<Winding> windings;

  std::span<const Slice> slices_of(const Branch& branch) const {
    return std::span(slices).subspan(branch.first_slice, branch.slice_count);
  }

  Branch& add(int from, int to, Branch::Law law);
  Branch& add_permeance(int from, int to, const Dual& permeance);

  /// Adds the slices from `first_slice` on, in series, as one branch of the material.
  Branch& add_tube(int from, int to, const Material& material, size_t first_slice);
};

/// A saturating branch's state at one flux.
struct TubeState {
  double mmf;         // A
  double reluctance;  // d mmf / d flux, 1/H
  double energy;      // J
};

inline TubeState tube_state(const BhCurve& curve, std::span<const Slice> slices, double flux) {
  TubeState tube{};
  for (const Slice& slice : slices) {
    const double per_area = 1 / slice.area.value;
    const BhState state = curve.at(flux * per_area);
    tube.mmf += slice.length.value * state.h;
    tube.reluctance += slice.length.value * state.slope * per_area;
    tube.energy += slice.length.value * slice.area.value * state.energy;
  }
  return tube;
}

/// A branch's share of the co-energy where it carries `flux` under the drive U. The slopes are its share of the force:
/// the solution is stationary, so that its own change with the position adds nothing (the envelope theorem).
Dual branch_coenergy(const Circuit& circuit, const Branch& branch, double flux, double drive);

}  // namespace emnet
