#pragma once

#include "studies/transient/source_reader.hpp"

namespace emnet {

/// Adds one entry of `sources` to the simulation's feeds and loops. Throws a located InputError.
void read_feed(const YamlNode& entry, SourceReader& reader, Simulation& simulation);

}  // namespace emnet
