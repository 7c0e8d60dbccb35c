#pragma once

#include "geometry/solid/blocks.hpp"

namespace emnet {

/// Moves the bodies within a mesh of blocks. Each body has a weight that is 1 on the body, 0 on all other parts and far
/// away, and harmonic in the air between. A point of the air follows each body's motion as far as that weight says.
/// The same weights are the virtual displacements that give the forces.
class BlockMorph {
 public:
  /// Where the blocks stand.
  struct Shape {
    std::vector<BlockNodes> nodes;
    std::vector<Isometry> moves;  // of the bodies
    /// The most that any cell has been stretched or squeezed in any direction, as a factor; infinite if one has folded.
    double strain = 1;
  };

  /// The blocks must outlive it. Throws an InputError where iron or magnets of two parts touch.
  explicit BlockMorph(const Blocks& blocks);

  /// At the block's eight corners.
  std::array<double, 8> weights_of(int body, int block) const;

  /// False where a winding touches another part, so that it would not stay rigid.
  bool can_move() const { return can_move_; }

  /// The shortest edge between the body and any other part, in m, where the blocks were made.
  double gap_of(int body) const { return gaps_[body]; }

  Shape moved(std::vector<Isometry> moves) const;

 private:
  std::vector<int> find_owners();
  void find_weights(const std::vector<int>& owners);

  const Blocks& blocks_;
  std::vector<std::vector<double>> weights_;  // for each body and vertex
  std::vector<double> gaps_;
  bool can_move_ = true;
};

}  // namespace emnet
