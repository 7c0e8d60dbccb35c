#pragma once

#include <deque>

#include "networks/fem2d/kept_network.hpp"

namespace emnet {

/// Finds a network for each point of a model at the least cost: by sliding one that it has, by stretching one, or anew.
class NetworkStore {
 public:
  /// With two or more `expected` points, a body is taken to move only as it does among them, until it does otherwise.
  NetworkStore(const Model& model, std::span<const std::vector<Setting>> expected, size_t most_first_vertices);

  /// From now on, every network reaches well beyond this box.
  void reach(const Box& probed);

  /// Makes a network for the point the present one. Throws an InputError for whatever is wrong there.
  void go_to(std::span<const Dual> parameters);

  /// Slides or stretches the present network to the point. False, with nothing changed, if that needs other cells.
  bool follow(std::span<const Dual> parameters);

  /// Replaces the present network by a new one for the same point.
  void renew(std::span<const Dual> parameters);

  /// Whether the present network reaches that point by sliding alone.
  bool slides_to(std::span<const Dual> parameters) const;

  bool is_empty() const { return networks_.empty(); }
  void drop_present() { networks_.pop_front(); }
  KeptNetwork& present() const { return *networks_.front(); }
  const std::vector<double>& offsets() const { return offsets_; }

 private:
  void note_motion(std::span<const BodyPlace> bodies);
  void make_present(size_t index);
  void add_network(std::shared_ptr<const DrawnShape> shape, std::span<const Dual> parameters);

  const Model& model_;
  size_t most_first_vertices_;
  DomainChoices choices_;
  std::vector<BodyPlace> first_places_;
  std::deque<std::unique_ptr<KeptNetwork>> networks_;     // the last used first
  std::deque<std::shared_ptr<const DrawnShape>> shapes_;  // the last few that were made, likewise
  std::vector<double> offsets_;
};

}  // namespace emnet
