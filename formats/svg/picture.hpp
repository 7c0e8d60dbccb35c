#pragma once

#include <memory>
#include <span>
#include <string>

#include "networks/format/model_solver.hpp"

namespace emnet {

/// What a picture shows of the solution. A lumped network has `field` only.
struct Layers {
  bool cells = false;
  bool field = false;
  bool flux_lines = false;
  bool saturation = false;  // only beside one of the two above

  bool any() const { return cells || field || flux_lines; }
};

struct Picture {
  std::string svg;
  Warnings warnings;
  std::string error;       // which the picture shows too; empty if there is none
  bool bad_input = false;  // the error is in the model, and not a failure to solve it
};

/// Solves the model if a layer needs that. Throws an InputError only where there is nothing to show.
Picture draw_model(const std::shared_ptr<const Model>& model, std::span<const Setting> settings, const Layers& layers,
                   SolveOptions options);

/// For where there is nothing else to show.
std::string error_picture(const std::string& title, const std::string& error);

}  // namespace emnet
