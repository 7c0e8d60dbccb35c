#include "field/field_values.hpp"

namespace emnet {
namespace {

using Space = RicherNetwork::Space;

/// B = grad(u) / r has no value on the axis. Near it, u grows with r^2 and B's radial part with r.
Point field_near_axis(const GeneratedNetwork& generated, const CellPoint& place, Point p) {
  const Cell& cell = generated.mesh.cells[place.cell];
  const Point beside{cell.middle().x, p.y};
  const CellPoint there = generated.locator().find(beside, cell.zone);
  if (there.cell < 0) return {};
  const Space& space = generated.richer().space();
  const Loops& flux = generated.richer().corrected_flux();
  const double radial =
      flux_density_from(generated.mesh.domain.drawing, space.turned_at(flux, there.cell, there.shares)).x;
  return {radial * p.x / beside.x, 2 * space.flux_at(flux, there.cell, there.shares) / (beside.x * beside.x)};
}

template <int Order>
std::vector<RegionField> region_fields_of(const GeneratedNetwork& generated, const CellSpace<Order>& space,
                                          const Loops& flux) {
  const Drawing& drawing = generated.mesh.domain.drawing;
  const size_t cell_count = generated.mesh.cells.size();
  const double share = 1.0 / drawing.symmetry.copies();
  std::vector<RegionField> fields(drawing.regions.size());
  const int* regions = generated.regions().data();
  vectorized([&] {
    for (size_t batch = 0; batch < space.batch_count(); ++batch) {
      const typename CellSpace<Order>::Samples turned = space.turned(batch, flux);
      Lanes volume = 0;
      Lanes sum = 0;
      for (int q = 0; q < CellSpace<Order>::sample_count; ++q) {
        volume += share * space.sample(batch, q).volume;
        sum += share * space.sample(batch, q).volume * length(turned[q]);
      }
      const Lanes mean = sum / volume;
      for (int lane = 0; lane < lane_count && batch * lane_count + lane < cell_count; ++lane) {
        const Region& own = drawing.region(*regions);
        double along = 0;
        for (int q = 0; own.magnet && q < CellSpace<Order>::sample_count; ++q) {
          const PointMap& map = space.sample(batch, q);
          along += share * map.volume[lane] *
                   dot(flux_density_from(drawing, turned[q][lane]), own.magnetization.at(map.at[lane]));
        }
        for (int copy = 0; copy < drawing.symmetry.copies(); ++copy, ++regions) {
          if (*regions == no_region) continue;
          RegionField& all = fields[*regions];
          all = {all.volume + volume[lane], all.mean_b + sum[lane], std::max(all.peak_b, mean[lane]),
                 all.along_b + along};
        }
      }
    }
  });
  for (RegionField& field : fields) {
    if (field.volume == 0) continue;
    field.mean_b /= field.volume;
    field.along_b /= field.volume;
  }
  return fields;
}

}  // namespace

std::optional<PointField> field_at(const GeneratedNetwork& generated, Point p) {
  const Domain& domain = generated.mesh.domain;
  if (domain.drawing.axisymmetric && p.x < 0) return std::nullopt;
  const Symmetry& symmetry = domain.drawing.symmetry;
  const int zone =
      domain.sliding.zone_at(symmetry.mirror && symmetry.mirror->height_of(p) < 0 ? (*symmetry.mirror)(p) : p);
  const Pose slide = domain.sliding.pose(generated.offsets[zone]);
  const Point unslid = slide.inverse()(p);
  const int copy = domain.copy_at(unslid);
  const Point in_mesh = symmetry.image(unslid, (symmetry.copies() - copy) % symmetry.copies());
  const CellPoint place = generated.locator().find(in_mesh, zone);
  if (place.cell < 0 || std::ranges::min(place.shares) < -0.1) return std::nullopt;

  const Space& space = generated.richer().space();
  const Cell& cell = generated.mesh.cells[place.cell];
  const bool near_axis = domain.drawing.axisymmetric && p.x < cell.middle().x / 2;
  const Point b = near_axis ? field_near_axis(generated, place, in_mesh)
                            : flux_density_from(domain.drawing, space.turned_at(generated.richer().corrected_flux(),
                                                                                place.cell, place.shares));
  double doubt = 0;
  for (const LanePoint& change : space.turned(place.cell / lane_count, generated.richer().correction()))
    doubt = std::max(doubt, length(change[place.cell % lane_count]));
  return PointField{place.cell, turned(symmetry.field_image(b, copy), slide.turn), doubt};
}

std::vector<RegionField> region_fields(const GeneratedNetwork& generated) {
  return region_fields_of(generated, generated.richer().space(), generated.richer().corrected_flux());
}

std::vector<RegionField> rough_region_fields(const GeneratedNetwork& generated) {
  return region_fields_of(generated, generated.network.space(), generated.network.flux());
}

}  // namespace emnet
