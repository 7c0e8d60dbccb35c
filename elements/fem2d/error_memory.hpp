#pragma once

#include <deque>
#include <optional>

#include "elements/fem2d/error_estimate.hpp"

namespace emnet {

/// The error estimates that were made on one mesh, from which those of points nearby are extrapolated. A result's error
/// follows its gross value closely, however its net value changes.
class ErrorMemory {
 public:
  void add(const GeneratedNetwork& generated, std::span<const Goal> goals, const MeasuredError& measured);
  void clear();
  /// For a mesh that has been refined. How fast its errors swing is still known: no faster than before.
  void forget_places() { anchors_.clear(); }

  /// Records that the mesh has been morphed; see `strain_between`.
  void add_strain(double strain) { strain_ += strain; }

  /// Nothing if no error has been measured near the point that the network is loaded with.
  std::optional<ErrorEstimate> extrapolate_to(const GeneratedNetwork& generated, std::span<const Goal> goals) const;

 private:
  struct Place {
    Eigen::VectorXd slips;    // along each interface, in widths of its gap
    Eigen::VectorXd sources;  // the gross MMF of each coil, with its sign, and of the magnets
    double strain, iron_share;
  };

  struct Anchor {
    Place place;
    std::vector<Goal> goals;
    ErrorEstimate measured;
    Eigen::ArrayXd biases;
  };

  /// A distance in two parts: what the sliding makes, and all else.
  using Way = std::array<double, 2>;
  static constexpr size_t by_slip = 0, by_rest = 1;

  struct Separation {
    double slip, whole;

    Way way() const { return {slip, std::sqrt(std::max(0.0, whole * whole - slip * slip))}; }
  };

  void note_drift(const Anchor& a, const Anchor& b);
  std::optional<Eigen::ArrayXd> drifted(const Anchor& anchor, const Way& way) const;
  Place place_of(const GeneratedNetwork& generated) const;
  static Separation separation_of(const Place& a, const Place& b);
  static double distance_between(std::span<const Goal> a, std::span<const Goal> b);

  std::deque<Anchor> anchors_;  // the newest first
  double strain_ = 0;
  std::array<Eigen::ArrayXd, 2> drifts_;  // the steepest change of each bias along each part of a way, once seen
};

}  // namespace emnet
