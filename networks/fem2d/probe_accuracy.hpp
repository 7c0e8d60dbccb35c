#pragma once

#include "networks/fem2d/field_results.hpp"

namespace emnet {

struct ProbeDemands {
  double accuracy;
  double aim;              // what to refine towards, once a probe misses the accuracy
  size_t cells_for_goals;  // what the other results needed, which bounds the effort for probes
};

/// How the probes stand on one mesh, each point against its own field.
struct ProbeAccuracy {
  double worst = 0;                   // the largest relative error among the points that are not given up
  std::vector<ResultError> weak;      // the points that miss the accuracy
  std::vector<RefinementMark> marks;  // empty if no more can be done for those
};

/// The network's fluxes must have been corrected.
ProbeAccuracy judge_probes(GeneratedNetwork& generated, const std::vector<Probe>& probes,
                           std::span<const FieldResults::WantedSample> wanted, const ProbeDemands& demands);

}  // namespace emnet
