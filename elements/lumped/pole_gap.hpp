#pragma once

#include "elements/lumped/element.hpp"

namespace emnet {

/// The air gap between pole faces and a smooth rotor, which may turn and be eccentric.
std::unique_ptr<Element> make_pole_gap(Entry& entry);

}  // namespace emnet
