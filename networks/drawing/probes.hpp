#pragma once

#include <span>
#include <string>
#include <vector>

#include "geometry/drawing/point.hpp"
#include "networks/format/model_solver.hpp"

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

/// The model's own probes, and those that a run adds to them.
class ProbeReader {
 public:
  /// Each of `added` is NAME=X,Y. The model must outlive it.
  explicit ProbeReader(const Model& model, std::span<const std::string> added = {},
                       std::vector<FieldPoint> field_points = {});

  bool is_empty() const { return sections_.empty() && field_points_.empty(); }
  std::vector<Probe> read(std::span<const Dual> parameters) const;

 private:
  const Model& model_;
  std::optional<YamlDocument> added_;
  std::vector<const YamlNode*> sections_;
  std::vector<FieldPoint> field_points_;
};

/// Round all their points.
Box box_of(std::span<const Probe> probes);

}  // namespace emnet
