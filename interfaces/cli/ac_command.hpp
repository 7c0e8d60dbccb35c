#pragma once

#include "interfaces/cli/arguments.hpp"

namespace emnet {

/// What only `emnet ac` is told.
struct AcArguments {
  std::string frequency;
  std::vector<std::string> currents;
  std::vector<std::string> travels;
  int samples = 32;
};

/// Throws an InputError for bad input.
ExitStatus run_ac(const Arguments& arguments, const AcArguments& ac);

}  // namespace emnet
