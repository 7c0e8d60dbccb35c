#include "elements/fem2d/flux_transfer.hpp"

namespace emnet {

FluxTransfer::FluxTransfer(const GeneratedNetwork& from, const GeneratedNetwork& to) : space_(to.network.space()) {
  const CellNetwork::Space& old_space = from.network.space();
  std::vector<int> old_cell_of(2 * static_cast<size_t>(to.mesh.vertex_count), -1);  // by triangle
  for (int c = 0; c < std::ssize(from.mesh.cells); ++c) old_cell_of[from.mesh.cells[c].triangle] = c;

  std::vector<bool> is_known(space_.size());
  const auto for_each_unknown = [&](int c, const auto& visit) {
    for (int k = 0; k < CellNetwork::Space::cell_size; ++k) {
      if (space_.sign_of(c, k) == 0 || is_known[space_.loop_of(c, k)]) continue;
      is_known[space_.loop_of(c, k)] = true;
      visit(k);
    }
  };
  for (int c = 0; c < std::ssize(to.mesh.cells); ++c) {
    const int old = old_cell_of[to.mesh.cells[c].triangle];
    if (old < 0 || from.mesh.cells[old].corners != to.mesh.cells[c].corners) continue;
    for_each_unknown(c, [&](int k) {
      kept_.push_back(
          {space_.loop_of(c, k), old_space.loop_of(old, k), space_.sign_of(c, k) * old_space.sign_of(old, k)});
    });
  }
  for (int c = 0; c < std::ssize(to.mesh.cells); ++c) {
    const Cell& cell = to.mesh.cells[c];
    CellPoint place{old_cell_of[cell.triangle]};
    for_each_unknown(c, [&](int k) {
      Barycentric barycentric{};
      barycentric[k < 3 ? k : (k + 1) % 3] += 0.5;
      barycentric[k < 3 ? k : (k + 2) % 3] += 0.5;
      place = from.locator().find(cell.at(barycentric), cell.subdomain, place.cell);
      made_.push_back({c, k, place});
    });
  }
}

template <int Order>
Loops FluxTransfer::operator()(const CellSpace<Order>& space, const Loops& flux) const {
  Loops result = Loops::Zero(space_.size());
  for (const Kept& kept : kept_) result[kept.loop] = kept.sign * flux[kept.old_loop];
  for (const Made& made : made_) {
    const auto at_corner = [&](int k) {
      return space_.sign_of(made.cell, k % 3) * result[space_.loop_of(made.cell, k % 3)];
    };
    const double from_ends = made.k < 3 ? 0 : (at_corner(made.k + 1) + at_corner(made.k + 2)) / 2;
    const double value = made.place.cell < 0 ? from_ends : space.flux_at(flux, made.place.cell, made.place.barycentric);
    result[space_.loop_of(made.cell, made.k)] = space_.sign_of(made.cell, made.k) * (value - from_ends);
  }
  return result;
}

template Loops FluxTransfer::operator()(const CellSpace<network_order>&, const Loops&) const;
template Loops FluxTransfer::operator()(const CellSpace<network_order + 1>&, const Loops&) const;

}  // namespace emnet
