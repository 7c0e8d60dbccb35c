#pragma once

#include "geometry/solid/vector3.hpp"
#include "networks/drawing/probes.hpp"

namespace emnet {

/// Where a solid asks for the field: at a point, at points along a line or an arc, or through a search coil.
struct SolidProbe {
  enum class Kind { point, line, arc, section };

  struct Sample {
    Vector3 at;
    Vector3 normal, tangent;  // out of an arc and anticlockwise along it; along a line
    double station = 0;       // the distance along a line in m, or the angle on an arc in degrees
  };

  std::string name;
  Location where;
  Kind kind;
  std::vector<Sample> samples;

  // Of a section.
  Box3 rectangle{};
  size_t normal_axis = 0;

  double area() const {
    return rectangle.along[(normal_axis + 1) % 3].width() * rectangle.along[(normal_axis + 2) % 3].width();
  }
};

std::vector<SolidProbe> read_solid_probes(const ProbeReader& reader, const Model& model,
                                          std::span<const Dual> parameters);

/// Round all their points.
Box3 box_of(std::span<const SolidProbe> probes);

}  // namespace emnet
