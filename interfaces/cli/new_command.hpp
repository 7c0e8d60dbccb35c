#pragma once

#include "interfaces/cli/arguments.hpp"

namespace emnet {

/// What only `emnet new` is told.
struct NewArguments {
  std::string name;
  std::string from;
};

/// Throws an InputError for bad input, and then leaves no file behind.
ExitStatus run_new(const NewArguments& arguments);

ExitStatus run_models(const Arguments& arguments);

}  // namespace emnet
