#include "field/cell_space.hpp"

namespace emnet {

template <int Order>
CellSpace<Order>::CellSpace(const Mesh& mesh)
    : mesh_(mesh),
      size_(mesh.corner_count + (Order - 1) * mesh.side_count + (Order - 2) * static_cast<int>(mesh.cells.size())),
      magnet_mmf_(Loops::Zero(size_)) {
  const Drawing& drawing = mesh.domain.drawing;
  windings_.assign(drawing.coil_count, magnet_mmf_);
  loops_.make_room(batch_count());
  laws_.make_room(batch_count());
  samples_.make_room(batch_count() * sample_count);
  vectorized([&] {
    for (size_t batch = 0; batch < batch_count(); ++batch) {
      for (int lane = 0; lane < lane_count; ++lane) link(batch, lane);
      const Lanes used = Lanes::of([&](int lane) { return batch * lane_count + lane < mesh.cells.size() ? 1.0 : 0.0; });
      for (Lanes& sign : loops_[batch].signs) sign *= used;
      const CellShapes shapes = CellShapes::of([&](int lane) -> const Cell& { return cell_in(batch, lane); });
      for (int q = 0; q < sample_count; ++q) {
        const auto& [shares, weight] = cell_samples<Order>[q];
        PointMap& map = samples_[batch * sample_count + q];
        map = PointMap(drawing, shapes, {shares[0], shares[1], shares[2]});
        map.volume *= weight * used;
      }
      add_sources(batch);
    }
  });
}

template <int Order>
void CellSpace<Order>::link(size_t batch, int lane) {
  const Cell& cell = cell_in(batch, lane);
  int n = 0;
  const auto add = [&](int index, int sign) {
    loops_[batch].indices[n][lane] = index;
    numbers_of(&loops_[batch].signs[n++])[lane] = sign;
  };
  for (const Cell::Link& link : cell.corner_links) add(link.index, link.sign);
  int first = mesh_.corner_count;
  for (const Cell::Link& link : cell.side_links) add(first + link.index, link.sign);
  if constexpr (Order == 3) {
    first += mesh_.side_count;
    for (const Cell::Link& link : cell.side_links) add(first + link.index, link.sign * link.direction);
    add(first + mesh_.side_count + static_cast<int>(&cell - mesh_.cells.data()), 1);
  }

  const Drawing& drawing = mesh_.domain.drawing;
  const Material& material = drawing.materials[drawing.region(cell.region).material];
  laws_[batch].curves[lane] = material.curve.get();
  numbers_of(&laws_[batch].linear)[lane] = 1 / (mu0 * material.mu_r.value);
}

template <int Order>
void CellSpace<Order>::add_sources(size_t batch) {
  const Drawing& drawing = mesh_.domain.drawing;
  const auto region_in = [&](int lane) -> const Region& { return drawing.region(cell_in(batch, lane).region); };
  bool has_coil = false;
  bool has_magnet = false;
  for (int lane = 0; lane < lane_count; ++lane) {
    has_coil = has_coil || region_in(lane).coil != no_coil;
    has_magnet = has_magnet || region_in(lane).magnet;
  }

  const BatchLoops& loops = loops_[batch];
  for (int k = 0; k < cell_size && has_coil; ++k) {
    Lanes turns = 0;
    for (int q = 0; q < sample_count; ++q)
      turns += sample(batch, q).volume * sample(batch, q).scale * sampled_basis<Order>[q].values[k];
    turns *= loops.signs[k];
    for (int lane = 0; lane < lane_count; ++lane) {
      const int coil = region_in(lane).coil;
      if (coil == no_coil) continue;
      windings_[coil][loops.indices[k][lane]] += mesh_.domain.turn_densities[cell_in(batch, lane).region] * turns[lane];
    }
  }

  if (!has_magnet) return;
  const Lanes remanence = Lanes::of([&](int lane) {
    return region_in(lane).magnet ? drawing.materials[region_in(lane).material].remanence.value : 0;
  });
  Samples drive;
  for (int q = 0; q < sample_count; ++q) {
    const PointMap& map = sample(batch, q);
    const Lanes strength = map.volume * remanence * laws_[batch].linear;
    drive[q] = (drawing.axisymmetric ? -1 : 1) * strength *
               LanePoint::of([&](int lane) { return left_of(region_in(lane).magnetization.at(map.at[lane])); });
    magnet_energy_ += (strength * remanence).sum() / 2;
  }
  add_derivative(batch, drive, magnet_mmf_);
}

template <int Order>
void CellSpace<Order>::find_mmf(std::span<const double> currents, Loops& mmf) const {
  mmf = magnet_mmf_;
  for (size_t coil = 0; coil < currents.size(); ++coil) {
    if (currents[coil] != 0) mmf += currents[coil] * windings_[coil];
  }
}

template <int Order>
double CellSpace<Order>::flux_at(const Loops& loops, size_t cell, const Shares& shares) const {
  const Basis<Order> basis(shares);
  double flux = 0;
  for (int k = 0; k < cell_size; ++k) flux += basis.values[k] * sign_of(cell, k) * loops[loop_of(cell, k)];
  return flux;
}

template <int Order>
Point CellSpace<Order>::turned_at(const Loops& loops, size_t cell, const Shares& shares) const {
  const Basis<Order> basis(shares);
  Point slopes;
  for (int k = 0; k < cell_size; ++k)
    slopes += sign_of(cell, k) * loops[loop_of(cell, k)] * Point{basis.by_first[k], basis.by_second[k]};
  const PointMap map(mesh_.domain.drawing, CellShapes::of(mesh_.cells[cell]), {shares[0], shares[1], shares[2]});
  return map.turned({slopes.x, slopes.y})[0];
}

template class CellSpace<network_order>;
template class CellSpace<network_order + 1>;

}  // namespace emnet
