#pragma once

#include "elements/lumped/element.hpp"

namespace emnet {

// Air gaps at flat pole faces, from the conformal maps of their fields.
std::unique_ptr<Element> make_offset_gap(Entry& entry);
std::unique_ptr<Element> make_tilted_gap(Entry& entry);
std::unique_ptr<Element> make_end_fringe(Entry& entry);

}  // namespace emnet
