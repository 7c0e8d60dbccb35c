#pragma once

#include "formats/fmu/ports.hpp"

namespace emnet {

struct FmuIdentity {
  std::string name, identifier, guid, description, tool;
  std::vector<std::string> sources;
};

/// An FMU's modelDescription.xml. Throws an InputError if two variables would have one name.
std::string model_description(const FmuIdentity& identity, const Ports& ports);

}  // namespace emnet
