#pragma once

#include <memory>

#include "elements/fem2d/error_memory.hpp"
#include "elements/fem2d/flux_history.hpp"
#include "geometry/mesh/morph.hpp"
#include "networks/fem2d/drawn_shape.hpp"

namespace emnet {

/// A mesh through its refinements and morphs, with its network, and the solutions and estimates of the points so far.
class CachedMesh {
 public:
  /// Throws an InputError where the shape cannot be filled with cells.
  CachedMesh(std::shared_ptr<const DrawnShape> shape, size_t most_vertices);

  const DrawnShape& shape() const { return *shape_; }
  GeneratedNetwork& generated() const { return *generated_; }
  size_t vertex_count() const { return mesher_.triangulation().points().size(); }

  /// Morphs the mesh onto another shape. False, with nothing changed, if it does not suit that shape.
  bool morph_to(const std::shared_ptr<const DrawnShape>& shape, bool may_remesh = true);

  /// The fluxes must have been corrected. False if the network cannot grow.
  bool refine(std::span<const RefinementMark> marks, size_t most_vertices);

  FluxHistory history;
  ErrorMemory errors;
  size_t first_cell_count = 0;  // what the accuracy needed where the network was made; 0 until that is known
  size_t cells_for_goals = 0;   // what it had when it was last refined for anything but probes and pictures
  std::vector<ForceFormula> force_formulas;
  bool is_morphed = false;  // since it was made

 private:
  template <int Order>
  void adopt(Mesher mesher, const CellSpace<Order>& space, const Loops& flux);

  std::shared_ptr<const DrawnShape> shape_, morphs_shape_;
  Mesher mesher_;
  std::optional<Morph> morph_;  // from the shape that the cells were last refined in
  std::unique_ptr<GeneratedNetwork> generated_;
};

}  // namespace emnet
