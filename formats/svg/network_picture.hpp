#pragma once

#include <set>
#include <string>

#include "formats/svg/page.hpp"
#include "networks/lumped/network_solver.hpp"

namespace emnet {

/// What the pictures of several points have in common: the nodes' places, and the scale of |B|.
class NetworkLook {
 public:
  /// Takes in a solved point. Throws an InputError if its graph is too large to read.
  void include(const Model& model, const NetworkSolver& solver);

  /// After the last point.
  void lay_out();

  /// Empty if the points differ in their nodes.
  const std::vector<Point>& places() const { return places_; }
  ColourScale scale() const { return ColourScale::up_to(largest_b_); }

 private:
  std::set<int> node_counts_;
  std::set<std::pair<int, int>> edges_;
  std::vector<Point> places_;
  double largest_b_ = 0;
};

/// |B| in the narrowest section of a solved network's element, if it has a section.
std::optional<double> flux_density_in(const NetworkSolver& solver, size_t instance);

/// The graph at the point last prepared or, `with_field`, solved. Throws an InputError if it is too large to read.
std::string network_picture(const Model& model, const NetworkSolver& solver, bool with_field, const Heading& heading,
                            const NetworkLook* look = nullptr);

}  // namespace emnet
