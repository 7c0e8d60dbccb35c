#pragma once

#include <memory>

#include "elements/fem3d/solid_network.hpp"
#include "networks/field/solid_view.hpp"

namespace emnet {

/// The network must outlive it.
std::unique_ptr<SolidView> view_of(const SolidNetwork& network);

}  // namespace emnet
