#pragma once

#include "elements/network/goal.hpp"

namespace emnet {

struct GeneratedNetwork;

/// Of a solved network, whose forces have been found.
std::vector<Goal> goals_of(const GeneratedNetwork& generated);

}  // namespace emnet
