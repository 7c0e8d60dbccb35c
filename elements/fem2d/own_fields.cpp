#include "elements/fem2d/own_fields.hpp"

#include "elements/fem2d/region_law.hpp"

namespace emnet {
namespace {

Mesh emptied(Mesh mesh) {
  for (Cell& cell : mesh.cells) cell.region = no_region;
  mesh.saturating_count = 0;
  return mesh;
}

enum class Part { whole, change };

/// Adds the MMFs of the body's magnetization, B / mu0 - H, along the tangent from `flux` by `change`.
template <int Order>
void add_magnetization(const CellSpace<Order>& space, int body, const Loops& flux, const Loops& change, Part part,
                       Loops& mmf) {
  const Drawing& drawing = space.mesh().domain.drawing;
  for (size_t batch = 0; batch < space.batch_count(); ++batch) {
    const auto counts = [&](int lane) {
      const Region& region = drawing.region(space.cell_in(batch, lane).region);
      return region.magnetic && region.body == body;
    };
    if (std::ranges::none_of(std::array{0, 1, 2, 3}, counts)) continue;
    const typename CellSpace<Order>::PointVectors start = space.turned(batch, flux);
    typename CellSpace<Order>::PointVectors drive = space.turned(batch, change);
    for (int q = 0; q < CellSpace<Order>::point_count; ++q) {
      const PointMap& map = space.point_map(batch, q);
      drive[q] = map.volume * LanePoint::of([&](int lane) {
                   if (!counts(lane)) return Point{};
                   const RegionLaw law(drawing, space.cell_in(batch, lane).region);
                   const Point b = flux_density_from(drawing, start[q][lane]);
                   const Point step = flux_density_from(drawing, drive[q][lane]);
                   Point magnetization = step / mu0 - law.field_change(b, step);
                   if (part == Part::whole) magnetization += b / mu0 - law.field(map.at[lane], b);
                   return turned_from(drawing, magnetization);
                 });
    }
    space.add_derivative(batch, drive, mmf);
  }
}

template <int Order>
void add_currents(const CellSpace<Order>& space, int body, std::span<const double> currents, Loops& mmf) {
  const Domain& domain = space.mesh().domain;
  double net = 0;
  for (size_t c = 0; c < space.mesh().cells.size(); ++c) {
    const int index = space.mesh().cells[c].region;
    const Region& region = domain.drawing.region(index);
    if (region.coil == no_coil || region.body != body) continue;
    const auto lane = static_cast<int>(c % lane_count);
    for (int q = 0; q < CellSpace<Order>::point_count; ++q) {
      const PointMap& map = space.point_map(c / lane_count, q);
      const double current = currents[region.coil] * domain.turn_densities[index] * map.volume[lane] * map.scale[lane];
      net += current;
      for (int k = 0; k < CellSpace<Order>::cell_size; ++k)
        mmf[space.loop_of(c, k)] += space.sign_of(c, k) * current * tabulated_basis<Order>[q].values[k];
    }
  }
  space.add_return_current(net, mmf);
}

template <int Order>
Loops sources_of(const CellSpace<Order>& space, int body, const Loops& flux, const Loops& change,
                 std::span<const double> currents) {
  Loops mmf = Loops::Zero(space.size());
  add_magnetization(space, body, flux, change, Part::whole, mmf);
  add_currents(space, body, currents, mmf);
  return mmf;
}

}  // namespace

OwnFields::OwnFields(const CellNetwork& network)
    : network_(network),
      empty_mesh_(emptied(network.space().mesh())),
      empty_(empty_mesh_),
      own_(empty_mesh_.domain.drawing.bodies.size()) {}

ForceValues OwnFields::force_on(int body, const BodyForce& force, std::span<const double> offsets,
                                std::span<const double> currents) {
  const Loops& flux = network_.flux();
  Loops& own = own_[body] = sources_of(network_.space(), body, flux, Loops::Zero(flux.size()), currents);
  empty_.load(offsets, currents);
  if (empty_.state().linearize(0)) {
    empty_.tangent().solve(own.data());
  } else {
    own.setConstant(std::numeric_limits<double>::quiet_NaN());
  }
  return force.evaluate_interaction(network_.space(), flux, own, currents);
}

EnrichedForce OwnFields::enriched_force_on(int body, const BodyForce& force, const EnrichedSpace& corrected,
                                           std::span<const double> currents) {
  if (!enriched_) enriched_ = std::make_unique<EnrichedSpace>(empty_);
  empty_.state().start_from(own_[body]);
  const Loops start = corrected.corrected_flux() - corrected.correction();
  enriched_->correct(sources_of(corrected.space(), body, start, corrected.correction(), currents),
                     EnrichedSpace::Precision::difference);
  EnrichedForce enriched;
  enriched.net = force
                     .evaluate_interaction(corrected.space(), corrected.corrected_flux(), enriched_->corrected_flux(),
                                           currents, &enriched.derivatives)
                     .net;
  return enriched;
}

Loops OwnFields::follow_back(int body, const EnrichedSpace& corrected, Loops by_own, Loops& by_flux) {
  enriched_->find_sensitivity(by_own);
  add_magnetization(corrected.space(), body, corrected.corrected_flux() - corrected.correction(), enriched_->adjoint(),
                    Part::change, by_flux);
  return by_own.cwiseProduct(enriched_->correction().tail(enriched_->added_size()));
}

}  // namespace emnet
