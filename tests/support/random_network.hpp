#pragma once

#include <string>

namespace emnet::test {

/// A saturating network, as text for `model_from`, that is the same for a seed on every platform. It is a ring, a
/// ladder or a grid, with chords, of library steels, gaps, magnets and sources. Its coils A and B drive it with
/// anything from a hundredth of an ampere-turn to a million, and every branch has a name.
std::string random_network(unsigned seed);

}  // namespace emnet::test
