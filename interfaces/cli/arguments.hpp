#pragma once

#include <string>
#include <vector>

#include "base/io/table.hpp"
#include "networks/format/model_solver.hpp"

namespace emnet {

enum ExitStatus { done = 0, not_done = 1, bad_input = 2 };

/// What several commands can be told. Each `run_` function throws an InputError for bad input.
struct Arguments {
  std::string model;
  std::string reference;
  std::string points;
  std::string output;
  std::string plot;
  std::vector<std::string> set;
  std::vector<std::string> vary;
  std::vector<std::string> map;
  TableOptions table{.on_command_line = true};
  std::string limit = "1%";
  SolveOptions options;
  std::string drawing_option;  // one that was given and that only a drawn model has
  int threads = 0;
  bool json = false;
  bool resume = false;
  bool watch = false;
};

}  // namespace emnet
