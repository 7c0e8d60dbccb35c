#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "elements/fem2d/goals.hpp"
#include "networks/format/parameters.hpp"

namespace emnet {

struct Rehearsed {
  std::vector<Setting> point;
  std::vector<Goal> goals;
  ErrorEstimate estimate;
};

/// Solves a point, and refines the network for it. Nothing if the network does not reach it, or if that fails.
using Rehearse = std::function<std::optional<Rehearsed>(std::span<const Setting>)>;

/// Rehearses the points, and then where a result passes through zero between two of them: there it is held to the least
/// error, and a sweep would otherwise have to refine in mid-curve.
void rehearse_all(std::span<const std::vector<Setting>> points, double accuracy, const Rehearse& rehearse);

}  // namespace emnet
