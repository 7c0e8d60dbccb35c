#pragma once

#include <array>
#include <span>
#include <vector>

namespace emnet {

/// A result under this fraction of its gross value mostly cancels, and is judged against that fraction.
inline constexpr double share_of_gross = 0.02;
inline constexpr double share_of_rotor_gross =
    0.005;  // a rotor's cogging is a far smaller part of its pull, and matters
/// A value near zero is also judged against this fraction of its largest fellow.
inline constexpr double share_of_largest = 0.2;

/// A quantity of interest: a result that the accuracy is promised for.
struct Goal {
  enum Kind { linkage, force, torque };

  Kind kind;
  size_t owner, axis;  // its coil or body, and for a body the axis
  double value;
  double gross;               // the same sum with nothing cancelling
  double scale;               // what its error is relative to, as docs/accuracy.md gives it
  double least_scale = 0;     // what that would be if its value were 0
  double own_size = 0;        // of a force, that of the whole vector; of a flux linkage, at least its fellows' floor
  double scale_in_noise = 0;  // the least scale of a value that is smaller than its own error
};

/// Judges a force or a flux linkage that mostly cancels by its own size, if that size is clear of `error`. One that
/// vanishes by symmetry never is. Where it is only just clear, the floor falls tenfold at most.
void lower_floor_if_resolved(Goal& goal, double error);

/// Sets `least_scale` and `own_size` of all the coils' goals. `own_grosses` are what each would link if the flux in its
/// turns did not cancel.
void set_linkage_floors(std::span<Goal> linkages, std::span<const double> own_grosses);

struct ErrorEstimate {
  /// The worst of flux linkage, force and torque, as a fraction of its scale.
  /// A model without coils and bodies has that of its co-energy.
  double worst = 0;

  /// The same with the co-energy and the coils' self inductances among them, which is what the refinement must bring
  /// down.
  double worst_goal = 0;

  /// The largest errors of flux linkage, force and torque, in Wb, N and N m.
  std::array<double, 3> absolute{};

  /// Each goal's error as a fraction of its gross value, and the worst relative one of the co-energy and inductances.
  std::vector<double> of_gross;
  double worst_aside = 0;
  double of_coenergy = 0;  // relative

  ErrorEstimate(std::span<const Goal> goals, std::span<const double> errors, double aside, double coenergy = 0);
};

}  // namespace emnet
