#include "field/cell_space.hpp"

namespace emnet {

PointMap::PointMap(const Drawing& drawing, const Cell& cell, const Shares& shares)
    : at(cell.at(shares)), scale(drawing.axisymmetric ? 1 / at.x : 1) {
  const auto [u, v] = cell.tangents(shares);
  const double area = cross(u, v) / 2;
  to_turned << v.y, -u.y, -v.x, u.x;
  to_turned *= scale / (2 * area);
  volume = area * (drawing.axisymmetric ? 2 * pi * at.x : drawing.depth * drawing.symmetry.sectors);
}

template <int Order>
CellSpace<Order>::CellSpace(const Mesh& mesh) : mesh_(mesh), loops_(mesh.cells.size()) {
  const auto cell_count = static_cast<int>(mesh.cells.size());
  samples_.reserve(mesh.cells.size() * sample_count);
  for (int c = 0; c < cell_count; ++c) {
    const Cell& cell = mesh.cells[c];
    int n = 0;
    const auto add = [&](int index, int sign) {
      loops_[c].indices[n] = index;
      loops_[c].signs[n++] = sign;
    };
    for (const Cell::Link& link : cell.corner_links) add(link.index, link.sign);
    size_ = mesh.corner_count;
    for (int order = 2; order <= Order; ++order) {
      for (const Cell::Link& link : cell.side_links)
        add(size_ + link.index, link.sign * (order % 2 == 0 ? 1 : link.direction));
      size_ += mesh.side_count;
      for (int inner = 0; inner < order - 2; ++inner, size_ += cell_count) add(size_ + c, 1);
    }
    for (const CellSample& sample : Basis<Order>::samples()) {
      samples_.emplace_back(mesh.domain.drawing, cell, sample.shares).volume *= sample.weight;
    }
  }
  magnet_mmf_ = Loops::Zero(size_);
  windings_.assign(mesh.domain.drawing.coil_count, magnet_mmf_);
  for (int c = 0; c < cell_count; ++c) add_sources(c);
}

template <int Order>
void CellSpace<Order>::add_sources(size_t cell) {
  const Drawing& drawing = mesh_.domain.drawing;
  const int index = mesh_.cells[cell].region;
  const Region& region = drawing.region(index);
  if (region.coil != no_coil) {
    Local turns = Local::Zero();
    for (int q = 0; q < sample_count; ++q)
      turns += sample(cell, q).volume * sample(cell, q).scale * Basis<Order>::sampled()[q].values;
    loops_[cell].scatter_add(mesh_.domain.turn_densities[index] * turns, windings_[region.coil]);
  }
  if (!region.magnet) return;
  const double remanence = material_of(cell).remanence.value;
  const double coercivity = remanence / (mu0 * material_of(cell).mu_r.value);
  Turned drive;
  for (int q = 0; q < sample_count; ++q) {
    const Point turned = (drawing.axisymmetric ? -1 : 1) * left_of(region.magnetization.at(sample(cell, q).at));
    drive.col(q) = sample(cell, q).volume * coercivity * Eigen::Vector2d(turned.x, turned.y);
    magnet_energy_ += sample(cell, q).volume * coercivity * remanence / 2;
  }
  add_derivative(cell, drive, magnet_mmf_);
}

template <int Order>
typename CellSpace<Order>::Block CellSpace<Order>::reluctance(size_t cell, const Turned& turned, bool frozen) const {
  const Material& material = material_of(cell);
  std::array<Eigen::Matrix2d, sample_count> reluctivities;
  reluctivities.fill(Eigen::Matrix2d::Identity() / (mu0 * material.mu_r.value));
  for (int q = 0; q < sample_count && material.curve; ++q) {
    // Along B the reluctivity is the curve's slope, and across it the secant.
    const double b = turned.col(q).norm();
    const BhState state = material.curve->at(b);
    const double secant = secant_reluctivity(state, b);
    reluctivities[q] = secant * Eigen::Matrix2d::Identity();
    if (frozen || secant == state.slope) continue;
    reluctivities[q] += (state.slope - secant) / (b * b) * turned.col(q) * turned.col(q).transpose();
  }
  return reluctance(cell, reluctivities);
}

template <int Order>
typename CellSpace<Order>::Block CellSpace<Order>::reluctance(
    size_t cell, const std::array<Eigen::Matrix2d, sample_count>& reluctivities) const {
  const std::vector<Basis<Order>>& basis = Basis<Order>::sampled();
  Block block = Block::Zero();
  for (int q = 0; q < sample_count; ++q) {
    const PointMap& map = sample(cell, q);
    const Eigen::Matrix2d metric = map.volume * map.to_turned.transpose() * reluctivities[q] * map.to_turned;
    const Eigen::Matrix<double, cell_size, 2> columns = basis[q].gradients.transpose();
    block.noalias() += columns.lazyProduct((metric * basis[q].gradients).eval());
  }
  return block;
}

template <int Order>
Loops CellSpace<Order>::mmf(std::span<const double> currents) const {
  Loops sum = magnet_mmf_;
  for (size_t coil = 0; coil < currents.size(); ++coil) sum += currents[coil] * windings_[coil];
  return sum;
}

template <int Order>
double CellSpace<Order>::flux_at(const Loops& loops, size_t cell, const Shares& shares) const {
  return Basis<Order>(shares).values.dot(loops_[cell].gather(loops));
}

template <int Order>
Eigen::Vector2d CellSpace<Order>::turned_at(const Loops& loops, size_t cell, const Shares& shares) const {
  return PointMap(mesh_.domain.drawing, mesh_.cells[cell], shares).to_turned *
         (Basis<Order>(shares).gradients * loops_[cell].gather(loops));
}

template class CellSpace<network_order>;
template class CellSpace<network_order + 1>;

}  // namespace emnet
