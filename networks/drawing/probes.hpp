#pragma once

#include <span>
#include <string>
#include <vector>

#include "geometry/drawing/point.hpp"
#include "networks/drawing/shape_reader.hpp"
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
  /// The maps from the probes' names to their entries.
  const std::vector<const YamlNode*>& sections() const { return sections_; }
  const std::vector<FieldPoint>& field_points() const { return field_points_; }
  std::vector<Probe> read(std::span<const Dual> parameters) const;

 private:
  const Model& model_;
  std::optional<YamlDocument> added_;
  std::vector<const YamlNode*> sections_;
  std::vector<FieldPoint> field_points_;
};

/// For a probe's `count` of points: evenly from 0 to 1, both included.
std::vector<double> shares_along(EntryWalk& walk, const YamlNode& entry);
std::vector<Probe::Sample> samples_on_arc(const YamlNode& entry, Point centre, EntryWalk& walk, ShapeReader& sizes);

/// A pattern that would take a probe's B as well, such as `probes`, or a magnet's H, does not name the probe's H.
bool names_h(const std::string& pattern, const std::string& stem, std::string_view suffix);

/// Round all their points.
Box box_of(std::span<const Probe> probes);

}  // namespace emnet
