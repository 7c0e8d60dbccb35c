#pragma once

#include "studies/maps/map_study.hpp"

namespace emnet {

/// A coil or a body's coordinate, through which energy enters the field.
struct Port {
  std::string coordinate;          // the FMU's name for the current or the position
  std::vector<std::string> slope;  // the result that is the co-energy's derivative along it
  std::string_view unit, slope_unit;
  std::vector<double> breakpoints;  // increasing, in SI
  double start = 0;                 // of a position
  double resistance = 0;            // of a coil
  bool periodic = false;
};

/// A grid whose axes each drive one port and nothing else that is a port.
class Ports {
 public:
  /// Throws an InputError if they do not. `periodic` names parameters.
  Ports(const MapStudy& study, const Grid& given, const std::vector<std::string>& periodic);

  /// The currents are first, and each parameter runs the way in which its port increases.
  const Grid& grid() const { return grid_; }

  size_t size() const { return ports_.size(); }
  size_t coil_count() const { return coil_count_; }
  const Port& operator[](size_t axis) const { return ports_[axis]; }

  /// The ports' coordinates at these settings.
  std::vector<double> point_at(std::span<const Setting> settings) const;

 private:
  /// Every coil's current, every body's three coordinates, and every coil's resistance, in SI.
  std::vector<double> quantities_at(std::span<const Setting> settings) const;
  std::vector<double> quantities_at(const Grid& grid, size_t node) const;
  Port describe(size_t quantity) const;
  size_t quantity_driven_by(const Grid& given, size_t axis) const;
  void add(const Grid& given, size_t axis, size_t quantity);
  void check_independence() const;
  void check_turns() const;

  std::shared_ptr<const Model> model_;
  std::vector<Setting> fixed_;
  Grid grid_;
  std::vector<Port> ports_;
  std::vector<size_t> quantities_;  // of each port
  size_t coil_count_ = 0;
};

}  // namespace emnet
