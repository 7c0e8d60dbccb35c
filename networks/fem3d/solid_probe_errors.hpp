#pragma once

#include "elements/fem3d/surplus.hpp"
#include "networks/fem3d/solid_mesh_state.hpp"
#include "networks/fem3d/solid_results.hpp"

namespace emnet {

/// The errors of a solid's probes. Each has a part from the cell that it lies in, and a part from everywhere else,
/// which takes an adjoint solution, or one for each component of B at a single point. The points of a line or an arc
/// form a group that shares its adjoints, and so do probes beyond the first few.
class SolidProbeErrors {
 public:
  /// Solves for the adjoints. The system must have the solution's tangent.
  SolidProbeErrors(SolidMeshState& state, const std::vector<SolidProbe>& probes,
                   std::span<const SolidResults::WantedSample> wanted);

  const std::vector<const Potentials*>& adjoints() const { return adjoints_; }

  struct Verdict {
    double worst = 0;               // relative, of the probes that the estimate covers
    std::vector<ResultError> weak;  // those that miss the accuracy
    double worst_refinable = 0;
  };

  /// `parts` are the surplus products of `adjoints`. A probe that has come clear of its error is refined for while
  /// `may_refine`; one at a null, only while `may_refine_nulls`. Adds to the indicators.
  Verdict judge(std::span<const CellParts> parts, double accuracy, bool may_refine, bool may_refine_nulls,
                CellParts& indicators) const;

 private:
  struct Reading {
    ResultHandle result;
    double size, scale;  // in the result's unit
    size_t group;
    int cell = -1;
    Vector3 local{};  // relative, along each of the cell's coordinates
  };

  std::vector<Reading> readings_;
  std::vector<const Potentials*> adjoints_;
  std::vector<size_t> groups_of_adjoints_;
  std::vector<double> group_sizes_;
  std::vector<Adjoints> kinds_;  // of each group  // what the error of a group's sum is divided by
};

}  // namespace emnet
