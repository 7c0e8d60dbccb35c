#include "maps/fmu_archive.hpp"

#include <fmt/core.h>

#include "maps/identifiers.hpp"
#include "maps/model_description.hpp"
#include "maps/runtime_files.hpp"
#include "maps/zip_archive.hpp"

namespace emnet {

std::string_view fmu_platform() { return EMNET_FMU_PLATFORM; }

std::string fmu_archive(const std::string& model_name, const CoenergyMap& map) {
  FmuIdentity identity{
      model_name, identifier("emnet_" + model_name), map.guid(),
      fmt::format("Coils and forces from a map of the co-energy. The binary is for {}.", fmu_platform()),
      "emnet " EMNET_VERSION};
  std::vector<EmbeddedFile> files;
  for (const auto& [name, bytes] : runtime_files()) {
    if (name.ends_with(".c")) identity.sources.push_back(name);
    const bool is_source = name.ends_with(".c") || name.ends_with(".h");
    files.push_back({is_source ? "sources/" + name : fmt::format(EMNET_FMU_BINARY, identity.identifier), bytes});
  }
  const std::string description = model_description(identity, map.ports());
  const std::string numbers = map.file();
  files.insert(files.begin(), {{"modelDescription.xml", description}, {"resources/map.bin", numbers}});
  return zip_archive(files);
}

}  // namespace emnet
