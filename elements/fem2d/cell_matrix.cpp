#include "elements/fem2d/cell_matrix.hpp"

namespace emnet {
namespace {

constexpr int segment_size = NitscheBlock<network_order>::size;
static_assert(segment_size <= BlockPattern::largest_block);
constexpr int entries_per_segment = segment_size * (segment_size + 1) / 2;

}  // namespace

CellMatrix::CellMatrix(const Space& space) : space_(space) {
  const Mesh& mesh = space.mesh();
  const size_t most_segments = mesh.interface_side_count() + 2 * mesh.interfaces.size();
  values_.reserve(space.batch_count() * entries_per_cell + most_segments * entries_per_segment / lane_count + 1);
  values_.resize(space.batch_count() * entries_per_cell);
  pattern_.reset(space.size(), mesh.corner_count);
  for (size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    std::array<int, Space::cell_size> loops{};
    for (int k = 0; k < Space::cell_size; ++k)
      loops[k] = space.sign_of(cell, k) == 0 ? BlockPattern::dirichlet : space.loop_of(cell, k);
    const size_t first_value = cell / lane_count * lane_count * entries_per_cell + cell % lane_count;
    pattern_.add(loops, static_cast<int>(first_value), lane_count, cell < mesh.saturating_count);
  }
}

void CellMatrix::set_interface_blocks(std::span<const InterfaceSegment> segments,
                                      std::span<const NitscheBlock<network_order>> blocks) {
  pattern_.keep_first(space_.mesh().cells.size());
  const size_t cell_values = space_.batch_count() * entries_per_cell;
  values_.resize(cell_values + blocks.size() * entries_per_segment / lane_count + 1);
  double* const all = numbers_of(values_.data());
  double* next = all + cell_values * lane_count;
  for (size_t s = 0; s < blocks.size(); ++s) {
    std::array<int, segment_size> loops = blocks[s].indices;
    for (int k = 0; k < segment_size; ++k) {
      if (space_.sign_of(segments[s].cells[k / Space::cell_size], k % Space::cell_size) == 0)
        loops[k] = BlockPattern::dirichlet;
    }
    pattern_.add(loops, static_cast<int>(next - all + s * entries_per_segment), 1, false);
  }
  vectorized([&] {
    for (const NitscheBlock<network_order>& block : blocks) {
      for (int i = 0; i < segment_size; ++i) {
        for (int j = 0; j <= i; ++j) *next++ = block.entry(i, j);
      }
    }
  });
}

}  // namespace emnet
