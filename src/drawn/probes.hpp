#pragma once

#include <span>
#include <string>
#include <vector>

#include "geometry/point.hpp"
#include "model/model.hpp"

namespace emnet {

/// Where a model asks for the flux density: a point, or points along a line or an arc.
struct Probe {
  enum class Kind { point, line, arc };

  struct Sample {
    Point at;
    Point normal;        // to the line's left, or out of the arc
    double station = 0;  // the distance along a line in m, or the angle on an arc in degrees
  };

  std::string name;
  Location where;
  Kind kind;
  std::vector<Sample> samples;
};

std::vector<Probe> read_probes(const Model& model, std::span<const Dual> parameters);

}  // namespace emnet
