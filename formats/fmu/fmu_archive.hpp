#pragma once

#include "formats/fmu/coenergy_map.hpp"

namespace emnet {

/// What an FMU's binary runs on, in words: the system and processor that emnet was built for.
std::string_view fmu_platform();

/// The bytes of an FMU: the description, the map, the runtime's binary and its sources.
std::string fmu_archive(const std::string& model_name, const CoenergyMap& map);

}  // namespace emnet
