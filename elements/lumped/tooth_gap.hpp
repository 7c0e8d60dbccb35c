#pragma once

#include "elements/lumped/element.hpp"

namespace emnet {

/// The segmented air gap between two rows of teeth (Zhang, Xiang, Sun and Yuan, 2022).
std::unique_ptr<Element> make_tooth_gap(Entry& entry);

}  // namespace emnet
