#pragma once

#include <span>
#include <string>

#include "networks/drawing/solid_probes.hpp"

namespace emnet {

/// The solid for these values of the parameters, in SI units, as `program/solid.py` reads it.
std::string solid_as_json(const Model& model, std::span<const Dual> parameters, std::span<const SolidProbe> probes,
                          double mesh_size);

/// What stands between `probes.` and the component in the name of a result.
std::string sample_name(const SolidProbe& probe, size_t sample);

}  // namespace emnet
