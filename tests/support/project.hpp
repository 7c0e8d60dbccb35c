#pragma once

#include <string>

namespace emnet::test {

// What the build knows. One file holds it, so that the others compile alike in every checkout.
std::string source_path(const std::string& relative);
std::string emnet_program();
std::string ngspice_program();
std::string project_version();

}  // namespace emnet::test
