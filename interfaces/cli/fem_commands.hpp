#pragma once

#include <optional>

#include "interfaces/cli/arguments.hpp"

namespace emnet {

/// What only `emnet export` and `emnet verify` are told.
struct FemArguments {
  std::string format;
  std::optional<std::string> mesh_size;
};

// Each throws an InputError for bad input.
ExitStatus run_export_getdp(const Arguments& arguments, const FemArguments& fem);
ExitStatus run_verify(const Arguments& arguments, const FemArguments& fem);

}  // namespace emnet
