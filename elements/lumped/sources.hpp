#pragma once

#include "elements/lumped/element.hpp"

namespace emnet {

// Branches given by one number.
std::unique_ptr<Element> make_permeance(Entry& entry);
std::unique_ptr<Element> make_mmf_source(Entry& entry);
std::unique_ptr<Element> make_flux_source(Entry& entry);

}  // namespace emnet
