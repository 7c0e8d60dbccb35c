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
  const Space& space = generated.richer.space();
  const Loops& flux = generated.richer.corrected_flux();
  const double radial =
      flux_density_from(generated.mesh.domain.drawing, space.turned_at(flux, there.cell, there.shares)).x;
  return {radial * p.x / beside.x, 2 * space.flux_at(flux, there.cell, there.shares) / (beside.x * beside.x)};
}

}  // namespace

std::optional<PointField> field_at(const GeneratedNetwork& generated, Point p) {
  const Domain& domain = generated.mesh.domain;
  if (domain.drawing.axisymmetric && p.x < 0) return std::nullopt;
  const int zone = domain.sliding.zone_at(p);
  Pose from_mesh = domain.sliding.pose(generated.offsets[zone]);
  double sign = 1;
  if (domain.drawing.symmetry.sectors > 1) {
    const double sectors = std::floor((angle_of(from_mesh.inverse()(p)) - domain.sector_start) / domain.period());
    from_mesh = from_mesh.after(Pose::about({}, sectors * domain.period()));
    if (std::fmod(sectors, 2) != 0) sign = domain.drawing.symmetry.sign;
  }
  const Point in_mesh = from_mesh.inverse()(p);
  const CellPoint place = generated.locator().find(in_mesh, zone);
  if (place.cell < 0 || std::ranges::min(place.shares) < -0.1) return std::nullopt;

  const Space& space = generated.richer.space();
  const Cell& cell = generated.mesh.cells[place.cell];
  const bool near_axis = domain.drawing.axisymmetric && p.x < cell.middle().x / 2;
  const Point b = near_axis ? field_near_axis(generated, place, in_mesh)
                            : flux_density_from(domain.drawing, space.turned_at(generated.richer.corrected_flux(),
                                                                                place.cell, place.shares));
  const double doubt = space.turned(place.cell, generated.richer.correction()).colwise().norm().maxCoeff();
  return PointField{place.cell, sign * turned(b, from_mesh.turn), doubt};
}

std::vector<RegionField> region_fields(const GeneratedNetwork& generated) {
  const Drawing& drawing = generated.mesh.domain.drawing;
  const Space& space = generated.richer.space();
  const int sectors = drawing.symmetry.sectors;
  std::vector<RegionField> fields(drawing.regions.size());
  for (size_t c = 0; c < generated.mesh.cells.size(); ++c) {
    const Cell& cell = generated.mesh.cells[c];
    if (cell.region == no_region && sectors == 1) continue;
    const Space::Turned turned = space.turned(c, generated.richer.corrected_flux());
    RegionField own;
    for (int q = 0; q < Space::sample_count; ++q) {
      const PointMap& sample = space.sample(c, q);
      const Point b = flux_density_from(drawing, turned.col(q));
      own.volume += sample.volume / sectors;
      own.mean_b += sample.volume / sectors * length(b);
      own.along_b += sample.volume / sectors * dot(b, drawing.region(cell.region).magnetization.at(sample.at));
    }
    for (int sector = 0; sector < sectors; ++sector) {
      const int region =
          sector == 0 ? cell.region : drawing.region_at(Pose::about({}, 2 * pi * sector / sectors)(cell.middle()));
      if (region == no_region) continue;
      RegionField& sum = fields[region];
      sum = {sum.volume + own.volume, sum.mean_b + own.mean_b, std::max(sum.peak_b, own.mean_b / own.volume),
             sum.along_b + own.along_b};
    }
  }
  for (RegionField& field : fields) {
    if (field.volume == 0) continue;
    field.mean_b /= field.volume;
    field.along_b /= field.volume;
  }
  return fields;
}

}  // namespace emnet
