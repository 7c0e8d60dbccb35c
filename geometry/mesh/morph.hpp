#pragma once

#include <optional>
#include <vector>

#include "geometry/mesh/mesher.hpp"
#include "solver/linalg/sparse_cholesky.hpp"

namespace emnet {

/// Whether two domains have the same borders between the same pieces, wherever those lie.
bool are_alike_but_for_shape(const Domain& first, const Domain& second);

/// The most by which any length in a triangle differs between two shapes of the same triangles, as a natural logarithm.
double strain_between(const Mesher& first, const Mesher& second);

/// Morphs a mesh onto other shapes of its domain. The vertices on a border keep their places along it, and the others
/// follow as if joined by springs.
class Morph {
 public:
  /// Its domain must outlive this.
  explicit Morph(Mesher base);

  struct Result {
    Mesher mesher;
    double distortion;  // the most by which a triangle is stretched one way more than another
  };

  /// Nothing if that would fold a triangle. The domain must be alike but for its shape, and outlive the result.
  std::optional<Result> onto(const Domain& domain);

 private:
  struct OnBorder {
    int vertex, border;
    double along;
  };

  /// A pull on a free vertex by one on a border.
  struct Spring {
    int unknown, vertex;
    double stiffness;
  };

  void find_border_vertices();
  void weave_net();
  std::optional<double> distortion_of(const Mesher& moved) const;

  Mesher base_;
  std::vector<OnBorder> on_borders_;
  std::vector<int> free_vertices_;
  std::vector<Spring> springs_;
  SparseCholesky net_;
  bool is_woven_ = false;
};

}  // namespace emnet
