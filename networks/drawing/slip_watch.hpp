#pragma once

#include <optional>

#include "geometry/drawing/slips.hpp"
#include "networks/fem2d/drawn_shape.hpp"

namespace emnet {

/// Holds each shape of a model against the model at its own values, and keeps the warnings while the layout stays.
class SlipWatch {
 public:
  const Warnings& warnings_for(const Model& model, const DrawnShape& shape);

 private:
  std::optional<EntryLayout> own_;
  std::optional<Layout> last_;
  size_t last_region_count_ = 0;
  Warnings warnings_;
};

}  // namespace emnet
