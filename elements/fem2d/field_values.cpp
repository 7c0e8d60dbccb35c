#include "elements/fem2d/field_values.hpp"

#include "elements/fem2d/region_law.hpp"

namespace emnet {
namespace {

using Space = EnrichedSpace::Space;

/// B = grad(u) / r has no value on the axis. Near it, u grows with r^2 and B's radial part with r.
PointField field_near_axis(const GeneratedNetwork& generated, const CellPoint& place) {
  const Cell& cell = generated.mesh.cells[place.cell];
  const Point p = cell.at(place.barycentric);
  Point beside{cell.middle().x, p.y};
  CellPoint there = generated.locator().find(beside, cell.subdomain, place.cell);
  const auto is_alike = [&] {
    return there.cell >= 0 && std::ranges::min(there.barycentric) > -1e-6 &&
           generated.mesh.cells[there.cell].region == cell.region;
  };
  for (int halving = 0; halving < 3 && !is_alike(); ++halving) {
    beside.x /= 2;
    there = generated.locator().find(beside, cell.subdomain, place.cell);
  }
  if (!is_alike()) {  // the tip of a region on the axis
    there = {
        place.cell,
        {(2 * place.barycentric[0] + 1) / 5, (2 * place.barycentric[1] + 1) / 5, (2 * place.barycentric[2] + 1) / 5}};
    beside = cell.at(there.barycentric);
  }

  const Space& space = generated.enriched().space();
  PointField field{place.cell, space.flux_density_stencil(there.cell, there.barycentric)};
  const double axial_beside = field.stencil.of(generated.enriched().corrected_flux()).y;
  const Basis<network_order + 1> basis(there.barycentric);
  const double radius = p.x > generated.mesh.domain.drawing.tolerance() ? p.x : 0;  // `Cell::at` leaves round-off
  for (int k = 0; k < Space::cell_size; ++k) {
    Point& weight = field.stencil.weights[k];
    weight = {weight.x * radius / beside.x, 2 * space.sign_of(there.cell, k) * basis.values[k] / (beside.x * beside.x)};
  }
  field.truncation = std::abs(field.stencil.of(generated.enriched().corrected_flux()).y - axial_beside);
  return field;
}

template <int Order>
std::vector<RegionField> region_fields_of(const GeneratedNetwork& generated, const CellSpace<Order>& space,
                                          const Loops& flux) {
  const Drawing& drawing = generated.mesh.domain.drawing;
  const size_t cell_count = generated.mesh.cells.size();
  const double share = 1.0 / drawing.symmetry.copies();
  std::vector<RegionField> fields(generated.mesh.domain.original_count());
  const int* regions = generated.regions().data();
  vectorized([&] {
    for (size_t batch = 0; batch < space.batch_count(); ++batch) {
      const typename CellSpace<Order>::PointVectors turned = space.turned(batch, flux);
      Lanes volume = 0;
      Lanes sum = 0;
      for (int q = 0; q < CellSpace<Order>::point_count; ++q) {
        volume += share * space.point_map(batch, q).volume;
        sum += share * space.point_map(batch, q).volume * length(turned[q]);
      }
      const Lanes mean = sum / volume;
      for (int lane = 0; lane < lane_count && batch * lane_count + lane < cell_count; ++lane) {
        const Region& own = drawing.region(space.cell_in(batch, lane).region);
        const RegionLaw law(drawing, space.cell_in(batch, lane).region);
        double along_b = 0;
        double along_h = 0;
        for (int q = 0; own.magnet && q < CellSpace<Order>::point_count; ++q) {
          const PointMap& map = space.point_map(batch, q);
          const Point b = flux_density_from(drawing, turned[q][lane]);
          const Point weighted = share * map.volume[lane] * own.magnetization.at(map.at[lane]);
          along_b += dot(b, weighted);
          along_h += dot(law.field(map.at[lane], b), weighted);
        }
        for (int copy = 0; copy < drawing.symmetry.copies(); ++copy, ++regions) {
          if (*regions == no_region) continue;
          RegionField& all = fields[*regions];
          all = {all.volume + volume[lane], all.mean_b + sum[lane], std::max(all.peak_b, mean[lane]),
                 all.along_b + along_b, all.along_h + along_h};
        }
      }
    }
  });
  for (RegionField& field : fields) {
    if (field.volume == 0) continue;
    field.mean_b /= field.volume;
    field.along_b /= field.volume;
    field.along_h /= field.volume;
  }
  return fields;
}

}  // namespace

PointField field_in(const GeneratedNetwork& generated, CellPoint place) {
  const Drawing& drawing = generated.mesh.domain.drawing;
  const Cell& cell = generated.mesh.cells[place.cell];
  const Point p = cell.at(place.barycentric);
  PointField field =
      drawing.axisymmetric && p.x < cell.middle().x / 2
          ? field_near_axis(generated, place)
          : PointField{place.cell, generated.enriched().space().flux_density_stencil(place.cell, place.barycentric)};
  field.b = field.stencil.of(generated.enriched().corrected_flux());
  const RegionLaw law(drawing, cell.region);
  field.h = law.field(p, field.b);
  field.reluctivity = std::max(length(law.field_change(field.b, {1, 0})), length(law.field_change(field.b, {0, 1})));
  return field;
}

std::optional<PointField> field_at(const GeneratedNetwork& generated, Point p) {
  const Domain& domain = generated.mesh.domain;
  if (domain.drawing.axisymmetric && p.x < 0) return std::nullopt;
  const Symmetry& symmetry = domain.drawing.symmetry;
  const int subdomain =
      domain.sliding.subdomain_at(symmetry.mirror && symmetry.mirror->height_of(p) < 0 ? (*symmetry.mirror)(p) : p);
  const Pose slide = domain.sliding.pose(generated.offsets[subdomain]);
  Point unslid = slide.inverse()(p);
  const double period = domain.walls.periodic_axis() ? domain.walls.period_at(unslid) : 0;
  if (period != 0) unslid = unslid - period * domain.walls.period();
  if (!domain.walls.contain(unslid, domain.drawing.tolerance())) return std::nullopt;
  const int copy = domain.copy_at(unslid);
  const Point in_mesh = symmetry.image(unslid, (symmetry.copies() - copy) % symmetry.copies());
  const CellPoint place = generated.locator().find(in_mesh, subdomain);
  if (place.cell < 0 || std::ranges::min(place.barycentric) < -0.1) return std::nullopt;

  PointField field = field_in(generated, place);
  const auto image = [&](Point vector) {
    return domain.walls.sign_of(period) * turned(symmetry.field_image(vector, copy), slide.turn);
  };
  for (Point& weight : field.stencil.weights) weight = image(weight);
  field.b = image(field.b);
  field.h = image(field.h);
  return field;
}

std::vector<RegionField> region_fields(const GeneratedNetwork& generated) {
  return region_fields_of(generated, generated.enriched().space(), generated.enriched().corrected_flux());
}

std::vector<RegionField> rough_region_fields(const GeneratedNetwork& generated) {
  return region_fields_of(generated, generated.network.space(), generated.network.flux());
}

}  // namespace emnet
