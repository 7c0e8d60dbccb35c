#include "elements/fem2d/cell_space.hpp"

#include "elements/fem2d/region_law.hpp"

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
  point_maps_.make_room(batch_count() * point_count);
  std::vector<double> net_turns(windings_.size());
  vectorized([&] {
    for (size_t batch = 0; batch < batch_count(); ++batch) {
      for (int lane = 0; lane < lane_count; ++lane) link(batch, lane);
      const Lanes used = Lanes::of([&](int lane) { return batch * lane_count + lane < mesh.cells.size() ? 1.0 : 0.0; });
      for (Lanes& sign : loops_[batch].signs) sign *= used;
      const CellShapes shapes = CellShapes::of([&](int lane) -> const Cell& { return cell_in(batch, lane); });
      for (int q = 0; q < point_count; ++q) {
        const auto& [barycentric, weight] = quadrature_rule<Order>[q];
        PointMap& map = point_maps_[batch * point_count + q];
        map = PointMap(drawing, shapes, {barycentric[0], barycentric[1], barycentric[2]});
        map.volume *= weight * used;
      }
      add_sources(batch, net_turns);
    }
  });
  for (size_t coil = 0; coil < windings_.size(); ++coil) add_return_current(net_turns[coil], windings_[coil]);
  if (drawing.applied_field) add_applied_field(*drawing.applied_field);
  find_anisotropic_batches();
}

template <int Order>
void CellSpace<Order>::find_anisotropic_batches() {
  const Drawing& drawing = mesh_.domain.drawing;
  size_t first = mesh_.cells.size();
  while (first > 0 && drawing.materials[drawing.region(mesh_.cells[first - 1].region).material].mu_r_y) --first;
  first_anisotropic_batch_ = first == mesh_.cells.size() ? batch_count() : first / lane_count;
  if (first_anisotropic_batch_ >= saturating_batches()) return;
  throw InputError(drawing.where, "saturating and anisotropic materials fill all of the space; leave some air");
}

template <int Order>
typename CellSpace<Order>::Metrics CellSpace<Order>::anisotropic_metrics(size_t batch) const {
  const Drawing& drawing = mesh_.domain.drawing;
  const auto region_in = [&](int lane) -> const Region& { return drawing.region(cell_in(batch, lane).region); };
  const Lanes along_y = Lanes::of([&](int lane) {
    const Material& material = drawing.materials[region_in(lane).material];
    return 1 / (mu0 * material.mu_r_y.value_or(material.mu_r).value);
  });
  // G along the region's own x is B along its y.
  const LanePoint own_x = LanePoint::of([&](int lane) { return region_in(lane).own_x; });
  Metrics metrics;
  for (int q = 0; q < point_count; ++q)
    metrics[q] = Metric(point_map(batch, q), {laws_[batch].linear, along_y - laws_[batch].linear}, own_x);
  return metrics;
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
void CellSpace<Order>::add_sources(size_t batch, std::vector<double>& net_turns) {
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
    for (int q = 0; q < point_count; ++q)
      turns += point_map(batch, q).volume * point_map(batch, q).scale * tabulated_basis<Order>[q].values[k];
    for (int lane = 0; lane < lane_count; ++lane) {
      const int coil = region_in(lane).coil;
      if (coil == no_coil) continue;
      const double own = mesh_.domain.turn_densities[cell_in(batch, lane).region] * turns[lane];
      windings_[coil][loops.indices[k][lane]] += loops.signs[k][lane] * own;
      if (k < 3) net_turns[coil] += own;  // the corners' shape functions sum to 1
    }
  }

  if (has_magnet) add_magnets(batch);
}

template <int Order>
void CellSpace<Order>::add_magnets(size_t batch) {
  const Drawing& drawing = mesh_.domain.drawing;
  PointVectors drive;
  for (int q = 0; q < point_count; ++q) {
    const PointMap& map = point_map(batch, q);
    drive[q] = map.volume * LanePoint::of([&](int lane) {
                 const RegionLaw law(drawing, cell_in(batch, lane).region);
                 magnet_energy_ += map.volume[lane] * law.energy_without_flux(map.at[lane]);
                 return turned_from(drawing, law.coercive_field(map.at[lane]));
               });
  }
  add_derivative(batch, drive, magnet_mmf_);
}

/// Adds the load vector of a current sheet that is uniform along a side, and `mmf` in all.
template <int Order>
void CellSpace<Order>::add_along(const Mesh::OuterSide& side, double mmf, Loops& sum) const {
  for (const auto& [k, share] :
       {std::pair{(side.side + 1) % 3, 0.5}, {(side.side + 2) % 3, 0.5}, {3 + side.side, 2.0 / 3}})
    sum[loop_of(side.cell, k)] += sign_of(side.cell, k) * share * mmf;
}

/// The field enters as the sheet of current that gives H its component along the far boundary.
template <int Order>
void CellSpace<Order>::add_applied_field(Point applied) {
  const Drawing& drawing = mesh_.domain.drawing;
  const double extent = drawing.multiplicity() * (drawing.axisymmetric ? 2 * pi : -drawing.depth);
  for (const Mesh::OuterSide& side : mesh_.outer_sides) {
    if (side.role == Domain::Role::far) add_along(side, extent * dot(applied, mesh_.chord_of(side)) / mu0, magnet_mmf_);
  }
  for (size_t k = 0; k < batch_count() * point_count; ++k)
    applied_coenergy_ += point_maps_[k].volume.sum() * squared(applied) / (2 * mu0);
}

template <int Order>
void CellSpace<Order>::add_return_current(double net, Loops& mmf) const {
  if (!mesh_.is_floating) return;
  const bool is_open = std::ranges::count(mesh_.outer_sides, Domain::Role::far, &Mesh::OuterSide::role) > 0;
  const auto weight_of = [&](const Mesh::OuterSide& side) {
    return side.role == Domain::Role::far || !is_open ? length(mesh_.chord_of(side)) : 0;
  };
  double total = 0;
  for (const Mesh::OuterSide& side : mesh_.outer_sides) total += weight_of(side);
  for (const Mesh::OuterSide& side : mesh_.outer_sides) add_along(side, -net * weight_of(side) / total, mmf);
}

template <int Order>
void CellSpace<Order>::find_mmf(std::span<const double> currents, Loops& mmf) const {
  mmf = magnet_mmf_;
  for (size_t coil = 0; coil < currents.size(); ++coil) {
    if (currents[coil] != 0) mmf += currents[coil] * windings_[coil];
  }
}

template <int Order>
double CellSpace<Order>::flux_at(const Loops& loops, size_t cell, const Barycentric& barycentric) const {
  const Basis<Order> basis(barycentric);
  double flux = 0;
  for (int k = 0; k < cell_size; ++k) flux += basis.values[k] * sign_of(cell, k) * loops[loop_of(cell, k)];
  return flux;
}

template <int Order>
Stencil<CellSpace<Order>::cell_size> CellSpace<Order>::flux_density_stencil(size_t cell,
                                                                            const Barycentric& barycentric) const {
  const Drawing& drawing = mesh_.domain.drawing;
  const Basis<Order> basis(barycentric);
  const PointMap map(drawing, CellShapes::of(mesh_.cells[cell]), {barycentric[0], barycentric[1], barycentric[2]});
  Stencil<cell_size> stencil;
  for (int k = 0; k < cell_size; ++k) {
    const Point turned = basis.by_first[k] * map.of_first[0] + basis.by_second[k] * map.of_second[0];
    stencil.loops[k] = loop_of(cell, k);
    stencil.weights[k] = sign_of(cell, k) * flux_density_from(drawing, turned);
  }
  return stencil;
}

template class CellSpace<network_order>;
template class CellSpace<network_order + 1>;

}  // namespace emnet
