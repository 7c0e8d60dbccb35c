#pragma once

#include "formats/fmu/node_data.hpp"
#include "formats/fmu/runtime/map.h"

namespace emnet {

/// The worst errors of a map against the model, at points between its nodes. Each is a fraction of the model's value,
/// or of 5% of the map's largest if that is more.
struct MapErrors {
  size_t points;
  std::vector<double> worst;  // of the slope along each port
};

/// One smooth co-energy over the ports, in the form that an FMU reads.
class CoenergyMap {
 public:
  /// Solves the nodes. Throws a MapFailure, with advice, unless the map is convex in the currents.
  CoenergyMap(MapStudy study, Ports ports);
  CoenergyMap(const CoenergyMap&) = delete;
  CoenergyMap& operator=(const CoenergyMap&) = delete;

  const Ports& ports() const { return ports_; }

  /// It follows from the contents.
  std::string guid() const { return map_.head.guid; }

  /// The FMU's resources/map.bin.
  std::string file() const;

  /// Solves more points.
  MapErrors measure_errors() const;

 private:
  NodeData solve_nodes() const;
  void fill_head();
  void fill_table(const NodeData& data);
  void check_convexity() const;
  [[noreturn]] void refuse_cell(size_t node) const;

  MapStudy study_;
  Ports ports_;
  std::vector<double> numbers_;
  std::vector<double> largest_slopes_;
  EmnetMap map_{};
};

}  // namespace emnet
