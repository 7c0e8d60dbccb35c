#pragma once

#include "elements/lumped/element.hpp"

namespace emnet {

// Flux tubes of a material.
std::unique_ptr<Element> make_rectangle(Entry& entry);
std::unique_ptr<Element> make_sector(Entry& entry);
std::unique_ptr<Element> make_taper(Entry& entry);
std::unique_ptr<Element> make_magnet(Entry& entry);

}  // namespace emnet
