#pragma once

#include <optional>

#include "interfaces/cli/arguments.hpp"

namespace emnet {

/// What only `emnet export` and `emnet verify` are told.
struct FemArguments {
  std::string format;
  std::optional<std::string> mesh_size;
  std::vector<std::string> periodic;
};

// Each throws an InputError for bad input.
double mesh_size_of(const FemArguments& fem);
ExitStatus run_export(const Arguments& arguments, const FemArguments& fem);
ExitStatus run_verify(const Arguments& arguments, const FemArguments& fem);

}  // namespace emnet
