#pragma once

#include <map>
#include <string>
#include <vector>

#include "networks/format/results.hpp"

namespace emnet {

/// Collects the wanted results of a run that are under or near their own error, to tell of them in one line.
class WeakResults {
 public:
  WeakResults() = default;
  explicit WeakResults(const Results& results) { add(results); }

  void add(const Results& results);

  /// Empty if there is none.
  std::string line() const;

 private:
  struct Entry {
    std::string path;
    std::string_view unit;
    double value = 0, error = 0;  // where the error is largest
    size_t points = 0;
  };

  std::vector<Entry> entries_;
  std::map<std::string, size_t> places_;
  size_t points_ = 0;
};

}  // namespace emnet
