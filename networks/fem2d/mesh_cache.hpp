#pragma once

#include <deque>

#include "networks/fem2d/cached_mesh.hpp"

namespace emnet {

/// Finds a mesh for each point of a model at the least cost: by sliding a cached one, by morphing one, or by meshing
/// anew.
class MeshCache {
 public:
  /// With two or more `expected` points, a body is taken to move only as it does among them, until it does otherwise.
  MeshCache(const Model& model, std::span<const std::vector<Setting>> expected, size_t most_first_vertices);

  /// From now on, every mesh reaches well beyond this box.
  void reach(const Box& probed);

  /// Makes a mesh for the point the present one. Throws an InputError for whatever is wrong there.
  void go_to(std::span<const Dual> parameters);

  /// Slides or morphs the present mesh to the point. False, with nothing changed, if that needs other cells.
  bool follow(std::span<const Dual> parameters);

  /// Replaces the present mesh by a new one for the same point.
  void renew(std::span<const Dual> parameters);

  /// Whether the present mesh reaches that point by sliding alone.
  bool slides_to(std::span<const Dual> parameters) const;

  /// Whether the present mesh has moved so far that a new one is better than refining it.
  /// `excess` is its error estimate over the accuracy.
  bool is_worn_out(double excess) const;

  /// Call this when the present mesh has been refined for the point. Its growth is counted from where it was made.
  void note_size();

  bool is_empty() const { return meshes_.empty(); }
  void drop_present() { meshes_.pop_front(); }
  CachedMesh& present() const { return *meshes_.front(); }
  const std::vector<double>& offsets() const { return offsets_; }

 private:
  bool has_slid() const;
  bool has_moved() const { return present().is_morphed || has_slid(); }
  void note_motion(std::span<const BodyPlace> bodies);
  void make_present(size_t index);
  void add_mesh(std::shared_ptr<const DrawnShape> shape, std::span<const Dual> parameters);

  const Model& model_;
  size_t most_first_vertices_;
  DomainChoices choices_;
  std::vector<BodyPlace> first_places_;
  std::deque<std::unique_ptr<CachedMesh>> meshes_;        // the last used first
  std::deque<std::shared_ptr<const DrawnShape>> shapes_;  // the last few that were made, likewise
  std::vector<double> offsets_;
};

}  // namespace emnet
