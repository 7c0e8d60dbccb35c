#include "support/project.hpp"

namespace emnet::test {

std::string source_path(const std::string& relative) { return EMNET_SOURCE_DIR "/" + relative; }
std::string emnet_program() { return EMNET_PROGRAM; }
std::string ngspice_program() { return NGSPICE_PROGRAM; }
std::string project_version() { return EMNET_VERSION; }

}  // namespace emnet::test
