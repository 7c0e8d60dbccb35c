#pragma once

#include "interfaces/cli/arguments.hpp"

namespace emnet {

// `emnet export --to table` and `--to fmu`. Each throws an InputError for bad input.
ExitStatus run_export_table(const Arguments& arguments);
ExitStatus run_export_fmu(const Arguments& arguments, const std::vector<std::string>& periodic);

}  // namespace emnet
