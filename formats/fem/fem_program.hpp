#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace emnet {

/// A finite element program has run, and has given no answer.
class FemFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A result that a finite element program is asked for.
struct FemResult {
  std::string path;
  std::string_view unit;
};

struct FemAnswer {
  struct Value {
    double net;
    double gross;  // the same integral with nothing cancelling
  };

  std::vector<Value> values;  // in the order of the problem's results
  size_t nodes = 0;
  double meshing_seconds = 0, solving_seconds = 0;
};

/// Runs a program from the PATH with its output in `log`, and returns the seconds that it took. Throws an InputError
/// that ends in `how_to_install` if the program is missing, and a FemFailure if it fails.
double run_program(std::vector<std::string> words, const std::filesystem::path& log, std::string_view how_to_install);

}  // namespace emnet
