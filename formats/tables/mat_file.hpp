#pragma once

#include <span>
#include <string>
#include <vector>

namespace emnet {

/// Writes MATLAB's level 5 format through matio. That library brings HDF5, curl and some thirty more with it, and would
/// add 8 ms to every start of the program, so it is loaded only here.
class MatWriter {
 public:
  struct Array {
    std::string name, unit;
    std::vector<size_t> shape;  // of two or more sizes
    std::span<const double> values;
  };

  /// Throws an InputError if matio is not installed.
  MatWriter();

  /// The file's bytes: the arrays; `units`, a struct with a field for each; and `dimensions`, a cell array of texts.
  std::string write(const std::vector<Array>& arrays, const std::vector<std::string>& dimensions) const;

 private:
  void* library_ = nullptr;  // never closed, since HDF5 has handlers that run at exit
};

}  // namespace emnet
