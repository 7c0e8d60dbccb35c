#pragma once

#include <deque>
#include <optional>

#include "field/generated_network.hpp"
#include "field/goals.hpp"

namespace emnet {

/// The errors that were measured on one set of cells, which stand for those at points nearby. A result's error follows
/// its gross value closely, however its net value changes.
class ErrorMemory {
 public:
  void add(const GeneratedNetwork& generated, std::span<const Goal> goals, const ErrorEstimate& measured);
  void clear() { anchors_.clear(); }

  /// Tells it that the cells have been stretched by so much.
  void add_strain(double strain) { strain_ += strain; }

  /// Nothing if no error has been measured near the point that the network is loaded with.
  std::optional<ErrorEstimate> carry_to(const GeneratedNetwork& generated, std::span<const Goal> goals) const;

 private:
  struct Place {
    Eigen::VectorXd slips;    // along each cut, in widths of its gap
    Eigen::VectorXd sources;  // the gross MMF of each coil, with its sign, and of the magnets
    double strain, iron_share;
  };

  struct Anchor {
    Place place;
    std::vector<Goal> goals;
    ErrorEstimate measured;
  };

  Place place_of(const GeneratedNetwork& generated) const;
  static double distance_between(const Place& a, const Place& b);
  static double distance_between(std::span<const Goal> a, std::span<const Goal> b);

  std::deque<Anchor> anchors_;  // the newest first
  double strain_ = 0;
};

}  // namespace emnet
