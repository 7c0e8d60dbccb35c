#pragma once

#include <string>

#include "base/core/error.hpp"

namespace emnet {

/// Refills a list of warnings and keeps its strings, so that a warning that comes and goes needs no new memory.
class WarningPool {
 public:
  void assign(Warnings& list, const Warnings& warnings) {
    for (; !list.empty(); list.pop_back()) spare_.push_back(std::move(list.back()));
    for (const std::string& warning : warnings) append(list, warning);
  }

  void append(Warnings& list, const std::string& warning) {
    if (spare_.empty()) {
      spare_.reserve(list.size() + 1);  // room for all of them to come back
      spare_.emplace_back();
    }
    list.push_back(std::move(spare_.back()));
    spare_.pop_back();
    list.back() = warning;
  }

 private:
  std::vector<std::string> spare_;
};

}  // namespace emnet
