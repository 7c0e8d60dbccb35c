#pragma once

#include <span>
#include <string>
#include <vector>

#include "geometry/drawing/joining.hpp"
#include "geometry/solid/solid.hpp"
#include "networks/drawing/skew.hpp"
#include "networks/format/entry_walk.hpp"
#include "networks/format/model.hpp"

namespace emnet {

/// Where the bodies stand for these values of the parameters.
std::vector<BodyPlace> place_bodies(const Model& model, std::span<const Dual> parameters);

std::vector<SolidPlace> place_bodies_in_space(const Model& model, std::span<const Dual> parameters);

/// A model's `geometry` for one set of values. Throws an InputError for what is wrong with any one entry.
class DrawingReader {
 public:
  /// With `pass_over` the drawing holds the regions that can be read, and is fit for a picture only.
  enum class Faults { refuse, pass_over };

  DrawingReader(const Model& model, std::span<const Dual> parameters, Faults faults = Faults::refuse);

  const Drawing& drawing() const { return drawing_; }
  /// Of a model of the kind solid, whose `drawing` is the plan alone.
  Solid solid() const;
  const UsedMaterials& materials() const { return materials_; }
  const Warnings& warnings() const { return warnings_; }

  /// As much as is known of the shapes of the regions that were passed over. The drawing's box includes them.
  const std::vector<std::vector<Curve>>& faulty_shapes() const { return faulty_shapes_; }

  /// Whether these values would give the same drawing, but for where the bodies stand.
  bool fits(std::span<const Dual> parameters) const;

 private:
  /// What a group hands down besides the keys that are inherited.
  struct Frame {
    Pose pose;
    std::string name;
    AllowedSlips allows{};
    double lift = 0;            // m, along z
    std::optional<Interval> z;  // before any lift
  };

  void read_all(const YamlNode& geometry);
  void read_what_can_be(const YamlNode& geometry);
  void set_last_region_aside(const YamlNode& entry);
  void read_entry(const YamlNode& entry, const std::function<void()>& descend);
  void add_region(const YamlNode& entry, const YamlNode::Member& shape);
  void add_winding(const YamlNode& entry, const YamlNode::Member& shape);
  void extrude(const YamlNode& entry, const Region& region);
  void read_filling(Region& region, const YamlNode& entry, const Pose& pose);
  void read_symmetry(const YamlNode& symmetry);
  void read_allowed_slips(const YamlNode& allow);
  void join(const YamlNode& geometry);
  void check_whole(const YamlNode& geometry);
  void check_whole_solid(const YamlNode& geometry);
  void warn_of_undrawn_coils();

  const Model& model_;
  std::vector<Dual> parameters_;
  EntryWalk walk_;
  UsedMaterials materials_;
  Frame frame_;
  Drawing drawing_;
  bool is_solid_;
  Solid solid_;                   // without its plan
  std::vector<Sketch> sketches_;  // for each region, until the outlines are joined
  std::optional<Skews> skews_;    // by which a solid has been cut into slices
  Warnings warnings_;
  std::vector<std::vector<Curve>> faulty_shapes_;
};

}  // namespace emnet
