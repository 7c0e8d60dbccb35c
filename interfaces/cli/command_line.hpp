#pragma once

namespace emnet {

/// Parses the arguments, runs their command and returns its exit status. Throws an InputError for bad input.
int run_command_line(int argc, char** argv);

}  // namespace emnet
