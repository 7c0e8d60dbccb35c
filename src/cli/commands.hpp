#pragma once

#include <string>
#include <vector>

#include "model/model_solver.hpp"
#include "picture/picture.hpp"

namespace emnet {

enum ExitStatus { done = 0, not_done = 1, bad_input = 2 };

/// Everything that the command line can say.
struct Arguments {
  std::string model;
  std::string reference;
  std::string points;
  std::string output;
  std::vector<std::string> set;
  std::vector<std::string> vary;
  std::vector<std::string> map;
  std::string limit = "1%";
  SolveOptions options;
  std::string drawing_option;  // one that was given and that only a drawn model has
  int threads = 0;
  bool json = false;
  Layers layers;
};

// Each throws an InputError for bad input.
ExitStatus run_solve(const Arguments& arguments);
ExitStatus run_sweep(const Arguments& arguments);
ExitStatus run_compare(const Arguments& arguments);
ExitStatus run_check(const Arguments& arguments);
ExitStatus run_export(const Arguments& arguments);
ExitStatus run_draw(const Arguments& arguments);
ExitStatus run_materials(const Arguments& arguments);

}  // namespace emnet
