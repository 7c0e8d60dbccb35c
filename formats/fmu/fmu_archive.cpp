#include "formats/fmu/fmu_archive.hpp"

#include <fmt/core.h>

#include <deque>

#include "base/core/profile.hpp"
#include "base/core/text.hpp"
#include "base/core/version.hpp"
#include "formats/fmu/model_description.hpp"
#include "formats/fmu/runtime_files.hpp"
#include "formats/fmu/zip_archive.hpp"
#include "formats/tables/identifiers.hpp"

namespace emnet {
namespace {

/// The standard has a source file begin by defining its functions' prefix (FMI 2.0.4, section 2.1.1).
std::string with_prefix(const EmbeddedFile& source, const std::string& identifier) {
  std::string text = fmt::format("#define EMNET_FMU_PREFIX {}_\n", identifier);
  if (source.path == "fmi2.c")
    text += fmt::format("#ifndef FMI2_FUNCTION_PREFIX\n#define FMI2_FUNCTION_PREFIX {}_\n#endif\n", identifier);
  return text.append(source.bytes);
}

std::string documentation(const std::string& identifier) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><title>{0}</title>
<h1>{0}</h1>
<p>An FMU for co-simulation, written by emnet. Its binary is for {1}. Its sources are C99, need the C library only, and
read resources/map.bin when the FMU is instantiated.</p>
<p>To add a shared library for another platform, compile them into that platform's folder, as for macOS:</p>
<pre>cc -O3 -shared -fPIC -DFMI2_OVERRIDE_FUNCTION_PREFIX sources/*.c -lm -o binaries/darwin64/{0}.dylib</pre>
<p>To link them into a program, compile them with the importer's fmi2Functions.h on the include path. The functions are
then named as in {0}_fmi2Instantiate.</p>
</html>
)",
                     identifier, fmu_platform());
}

}  // namespace

std::string_view fmu_platform() { return EMNET_FMU_PLATFORM; }

std::string fmu_archive(const std::string& model_name, const CoenergyMap& map) {
  const PhaseTimer timer(Phase::output);
  FmuIdentity identity{
      model_name, identifier("emnet_" + model_name), map.guid(),
      fmt::format("Coils and forces from a map of the co-energy. The binary is for {}.", fmu_platform()),
      std::string("emnet ") + project_version()};
  std::vector<EmbeddedFile> files;
  std::deque<std::string> texts;  // that `files` point into
  for (const EmbeddedFile& file : runtime_files()) {
    if (file.path.ends_with(".c")) {
      identity.sources.push_back(file.path);
      files.push_back({"sources/" + file.path, texts.emplace_back(with_prefix(file, identity.identifier))});
    } else if (file.path.ends_with(".h")) {
      files.push_back({"sources/" + file.path, file.bytes});
    } else {
      for (const std::string& platform : split(EMNET_FMU_FOLDERS, ','))
        files.push_back({fmt::format("binaries/{}/{}{}", platform, identity.identifier, EMNET_FMU_SUFFIX), file.bytes});
    }
  }
  files.push_back({"documentation/index.html", texts.emplace_back(documentation(identity.identifier))});
  const std::string description = model_description(identity, map.ports());
  const std::string numbers = map.file();
  files.insert(files.begin(), {{"modelDescription.xml", description}, {"resources/map.bin", numbers}});
  return zip_archive(files);
}

}  // namespace emnet
