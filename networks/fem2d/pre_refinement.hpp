#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "elements/fem2d/goals.hpp"
#include "networks/format/parameters.hpp"

namespace emnet {

struct PreRefined {
  std::vector<Setting> point;
  std::vector<Goal> goals;
  ErrorEstimate estimate;
};

/// Solves a point, and refines the mesh for it. Nothing if the mesh does not reach it, or if that fails.
using PreRefine = std::function<std::optional<PreRefined>(std::span<const Setting>)>;

/// Refines the mesh for the points, and then where a result passes through zero between two of them. The allowed error
/// is least there, and a sweep would otherwise have to refine in mid-curve.
void pre_refine_all(std::span<const std::vector<Setting>> points, double accuracy, const PreRefine& pre_refine);

}  // namespace emnet
