#include "elements/fem3d/solid_field.hpp"

namespace emnet {
namespace {

/// At a triangle's tip the coordinates are singular, and the gradient is taken just short of it.
constexpr double short_of_tip = 1 - 1e-6;

/// All that the field at a site follows from, in the part that is solved.
struct LocalField {
  LocalField(const SolidNetwork& network, const Site& site) {
    const SolidMesh& mesh = network.mesh();
    const int block = mesh.block_of(site.cell);
    gradients = BlockPoint(mesh.shape().nodes[block], site.in_block).tangents.dual();
    for (size_t axis = 0; axis < 3; ++axis)
      gradients.columns[axis] = gradients.columns[axis] / mesh.ranges_of(site.cell)[axis].width();
    mesh.space().gather(site.cell, network.potentials(), coefficients);
    const Vector3 fixed = mesh.source_at(block, site.in_block, mesh.domain().fixed_source());
    h = mesh.domain().blocks.solid.applied_field.value_or(Vector3{}) / mu0;
    const Vector3 coercive = fixed - h;
    h += -gradients(slopes_at(coefficients, site.in_cell));
    for (int coil = 0; coil < mesh.domain().coil_count() && !mesh.domain().blocks.all[block].windings.empty(); ++coil)
      h += network.strengths()[coil] * mesh.source_at(block, site.in_block, coil);
    state = mesh.domain().law_of(block).at(h + coercive, mesh.axes_of(block), SolidLaw::Slope::tangent);
  }

  Matrix3 gradients;
  Cube coefficients;
  Vector3 h;
  SolidLaw::State state;
};

/// The share of H that the cubic modes along a coordinate would make if the modes decayed geometrically. Their true
/// share says nothing of the error where the potential is even about the cell's middle, as round a dipole's axis.
double cubic_share_by_decay(const LocalField& local, const Site& site, size_t axis) {
  Cube quadratic = Cube::zero();
  for (int mode = 0; mode < Cube::size; ++mode) {
    if (shape_along(mode, axis) == 2) quadratic[mode] = local.coefficients[mode];
  }
  Vector3 at = site.in_cell;
  at[axis] = 0.5 + 0.5 / std::numbers::sqrt3;  // where a parabola's slope is its root mean square
  const double change = length(local.gradients(slopes_at(quadratic, at)));
  const double share = change < length(local.h) ? change / length(local.h) : 1;
  return share * share;
}

/// Integrates over a rectangle, and halves it wherever its points lie in different cells.
class SectionIntegral {
 public:
  SectionIntegral(const SolidNetwork& network, SiteFinder& finder, size_t normal_axis)
      : network_(network), finder_(finder), normal_(normal_axis), axes_{(normal_axis + 1) % 3, (normal_axis + 2) % 3} {
    sum.derivative.setZero(network.mesh().space().size());
  }

  void add(const Box3& part, std::array<int, 2> depths) {
    constexpr int deepest_for_cells = 4;
    constexpr int deepest_for_materials = 12;  // B jumps a thousandfold at iron's surface
    constexpr std::array stations{1e-4, 0.5, 1 - 1e-4};
    std::array<std::array<int, 2>, 9> marks{};
    for (size_t k = 0; k < 9; ++k) {
      const Site site = site_at(part, stations[k % 3], stations[k / 3]);
      marks[k] = {site.cell, network_.mesh().domain().blocks.region_of(network_.mesh().block_of(site.cell)).material};
    }
    for (const size_t k : {depths[0] <= depths[1] ? 0 : 1, depths[0] <= depths[1] ? 1 : 0}) {
      const size_t step = k == 0 ? 1 : 3;
      bool varies = depths[k] < 2;
      for (size_t first = 0; first + step < 9; ++first) {
        if (first / step % 3 == 2) continue;
        varies = varies || (depths[k] < deepest_for_cells && marks[first][0] != marks[first + step][0]) ||
                 (depths[k] < deepest_for_materials && depths[0] + depths[1] < 18 &&
                  marks[first][1] != marks[first + step][1]);
      }
      if (!varies) continue;
      ++depths[k];
      const Interval whole = part.along[axes_[k]];
      for (const Interval half : {Interval{whole.low, whole.middle()}, Interval{whole.middle(), whole.high}}) {
        Box3 smaller = part;
        smaller.along[axes_[k]] = half;
        add(smaller, depths);
      }
      return;
    }
    const double area = part.along[axes_[0]].width() * part.along[axes_[1]].width() / 4;
    const double offset = 0.5 / std::numbers::sqrt3;
    for (size_t k = 0; k < 4; ++k) {
      const Site site = site_at(part, k % 2 == 0 ? 0.5 - offset : 0.5 + offset, k < 2 ? 0.5 - offset : 0.5 + offset);
      const Vector3 b = field_at(network_, site).b;
      sum.flux += area * b[normal_];
      sum.gross += area * length(b);
      add_field_derivative(network_, site, area * Vector3::along(normal_), sum.derivative);
    }
  }

  SectionFlux sum;

 private:
  Site site_at(const Box3& part, double first, double second) {
    Vector3 p = part.corner(0);
    p[axes_[0]] += first * part.along[axes_[0]].width();
    p[axes_[1]] += second * part.along[axes_[1]].width();
    return finder_.at(p);
  }

  const SolidNetwork& network_;
  SiteFinder& finder_;
  size_t normal_;
  std::array<size_t, 2> axes_;
};

}  // namespace

SiteFinder::SiteFinder(const SolidMesh& mesh) : mesh_(mesh), layer_boxes_(mesh.domain().blocks.layer_count()) {
  for (const BlockNodes& nodes : mesh.shape().nodes) {
    // A parabola lies within its ends and the point where their tangents meet.
    Box3 box;
    for (size_t level = 0; level < 18; level += 9) {
      for (const auto [from, middle, to] : {std::array{0, 1, 2}, {6, 7, 8}, {0, 3, 6}, {2, 5, 8}, {1, 4, 7}}) {
        box.include(nodes[level + from]);
        box.include(nodes[level + to]);
        box.include(2 * nodes[level + middle] - (nodes[level + from] + nodes[level + to]) / 2);
      }
    }
    layer_boxes_[mesh.domain().blocks.layer_of(static_cast<int>(boxes_.size()))].include(box);
    boxes_.push_back(box);
  }
}

/// True if the point is within the block. Otherwise, it sets the coordinates if the block misses it by less than any
/// other so far.
bool SiteFinder::try_block(int block, const Vector3& p, Vector3& coordinates, double& least_miss) const {
  const double size = boxes_[block].half_diagonal();
  if (!boxes_[block].contains(p, 1e-9 * size)) return false;
  const Blocks& blocks = mesh_.domain().blocks;
  const double last_v = blocks.plan.cells[blocks.plan_cell_of(block)].is_triangle() ? short_of_tip : 1;
  Vector3 at{0.5, 0.5, 0.5};
  double miss = 0;
  for (int step = 0; step < 20; ++step) {
    const BlockPoint point(mesh_.shape().nodes[block], at);
    miss = length(p - point.at);
    const Vector3 before = at;
    at += point.tangents.dual().transposed(p - point.at);
    at = {std::clamp(at.x, 0.0, 1.0), std::clamp(at.y, 0.0, last_v), std::clamp(at.z, 0.0, 1.0)};
    if (length(at - before) < 1e-10) break;
  }
  if (!(miss < least_miss) || miss > 1e-4 * size) return false;
  least_miss = miss;
  coordinates = at;
  return true;
}

std::optional<Site> SiteFinder::find(const Vector3& p) {
  const SolidDomain& domain = mesh_.domain();
  const double enough = 1e-6 * domain.blocks.solid.plan.tolerance();
  double least_miss = std::numeric_limits<double>::infinity();
  Vector3 coordinates;
  const auto is_in = [&](size_t image, int block, const Vector3& q) {
    if (!try_block(block, q, coordinates, least_miss)) return false;
    last_image_ = image;
    last_block_ = block;
    return least_miss <= enough;
  };
  const auto search = [&](size_t image) {
    const Vector3 q = domain.images[image].move.undone(p);
    const auto plan_cells = static_cast<int>(domain.blocks.plan.cells.size());
    for (int layer = 0; layer < std::ssize(layer_boxes_); ++layer) {
      if (!layer_boxes_[layer].contains(q, enough)) continue;
      for (int block = layer * plan_cells; block < (layer + 1) * plan_cells; ++block) {
        if (is_in(image, block, q)) return true;
      }
    }
    return false;
  };
  if (!is_in(last_image_, last_block_, domain.images[last_image_].move.undone(p))) {
    for (size_t k = 0, first = last_image_; k < domain.images.size() && !search((first + k) % domain.images.size());)
      ++k;
  }
  if (std::isinf(least_miss)) return std::nullopt;
  Site site{&domain.images[last_image_], mesh_.tree().cell_at(last_block_, coordinates), coordinates, {}};
  for (size_t axis = 0; axis < 3; ++axis) {
    const Interval& range = mesh_.ranges_of(site.cell)[axis];
    site.in_cell[axis] = (coordinates[axis] - range.low) / range.width();
  }
  return site;
}

Site SiteFinder::at(const Vector3& p) {
  const std::optional<Site> site = find(p);
  if (!site)
    throw InputError(mesh_.domain().blocks.solid.plan.where,
                     "a probe lies where the solid has no cell; move it a little");
  return *site;
}

SiteField field_at(const SolidNetwork& network, const Site& site) {
  const LocalField local(network, site);
  return {site.image->sign * site.image->move.turn(local.state.b[0]),
          site.image->sign * site.image->move.turn(local.h)};
}

void add_field_derivative(const SolidNetwork& network, const Site& site, const Vector3& weight,
                          Potentials& derivative) {
  const LocalField local(network, site);
  const Vector3 by_h = local.state.permeability(site.image->sign * site.image->move.turn.transposed(weight))[0];
  Cube own = Cube::zero();
  add_slopes_at(site.in_cell, -local.gradients.transposed(by_h), own);
  network.mesh().space().scatter(site.cell, own, derivative);
}

FieldSurplus field_surplus_at(const SolidNetwork& network, const Site& site) {
  const LocalField local(network, site);
  FieldSurplus surplus;
  for (size_t axis = 0; axis < 3; ++axis) {
    const int highest_degree = network.mesh().tree().cells()[site.cell].is_cubic[axis] ? 3 : 2;
    Cube highest = Cube::zero();
    for (int mode = 0; mode < Cube::size; ++mode) {
      if (shape_along(mode, axis) >= highest_degree) highest[mode] = local.coefficients[mode];
    }
    // Along the line through the site, at places where a parabola's slope and a cubic's are not both small.
    for (const double t : {0.0, 0.25, 0.5, 1.0}) {
      Vector3 at = site.in_cell;
      at[axis] = t;
      const Vector3 h = local.gradients(slopes_at(highest, at));
      surplus.of_h[axis] += dot(h, h) / 4;
      surplus.of_b[axis] += dot(local.state.permeability(h)[0], local.state.permeability(h)[0]) / 4;
    }
    const double least = cubic_share_by_decay(local, site, axis);
    surplus.of_h[axis] = std::max(std::sqrt(surplus.of_h[axis]), least * length(local.h));
    surplus.of_b[axis] = std::max(std::sqrt(surplus.of_b[axis]), least * length(local.state.b[0]));
  }
  return surplus;
}

SectionFlux flux_through(const SolidNetwork& network, SiteFinder& finder, const Box3& rectangle, size_t normal_axis) {
  SectionIntegral integral(network, finder, normal_axis);
  integral.add(rectangle, {0, 0});
  return std::move(integral.sum);
}

std::vector<RegionField> region_fields(const SolidNetwork& network) {
  const SolidMesh& mesh = network.mesh();
  const SolidDomain& domain = mesh.domain();
  const Solid& solid = domain.blocks.solid;
  const Vector3 applied = solid.applied_field.value_or(Vector3{}) / mu0;
  std::vector<RegionField> blocks(domain.blocks.size());
  std::vector<CellSource> sources;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const int block = mesh.block_of(cell);
    if (domain.blocks.all[block].region == no_region) continue;
    vectorized([&] {
      const CellMap map = mesh.map_of(cell);
      const SolidLaw& law = domain.law_of(block);
      const Matrix3 axes = mesh.axes_of(block);
      mesh.find_sources(cell, map, sources);
      Cube own;
      PointVectors slopes;
      mesh.space().gather(cell, network.potentials(), own);
      find_slopes(own, slopes);
      std::array<Lanes, 4> sums{0, 0, 0, 0};
      for (int r = 0; r < Cube::rows; ++r) {
        LaneVector field = -1 * map.maps[r].gradient(slopes[r]);
        for (const CellSource& source : sources) field += network.strengths()[source.source] * source.field[r];
        const LaneVector b = law.at(field, axes, SolidLaw::Slope::secant).b;
        sums[0] += map.maps[r].volume;
        sums[1] += map.maps[r].volume * root_of(dot(b, b));
        if (!law.is_magnetized()) continue;
        const LaneVector coercive = sources.back().field[r] - applied;
        const LaneVector remanence = law.at(coercive, axes, SolidLaw::Slope::secant).b;
        const LaneVector along = 1 / root_of(dot(remanence, remanence)) * remanence;
        sums[2] += map.maps[r].volume * dot(b, along);
        sums[3] += map.maps[r].volume * dot(field - coercive, along);
      }
      RegionField& sum = blocks[block];
      sum = {sum.volume + sums[0].sum(), sum.mean_b + sums[1].sum(),
             std::max(sum.peak_b, sums[1].sum() / sums[0].sum()), sum.along_b + sums[2].sum(),
             sum.along_h + sums[3].sum()};
    });
  }

  std::vector<RegionField> regions(solid.plan.regions.size());
  for (int block = 0; block < domain.blocks.size(); ++block) {
    const RegionField& own = blocks[block];
    const Vector3 middle = BlockPoint(domain.blocks.nodes_of(block), {0.5, 0.5, 0.5}).at;
    for (size_t image = 0; image < domain.images.size() && own.volume > 0; ++image) {
      const int region =
          image == 0 ? domain.blocks.all[block].region : solid.region_at(domain.images[image].move(middle));
      if (region == no_region) continue;
      RegionField& sum = regions[region];
      sum = {sum.volume + own.volume, sum.mean_b + own.mean_b, std::max(sum.peak_b, own.peak_b),
             sum.along_b + own.along_b, sum.along_h + own.along_h};
    }
  }
  for (RegionField& region : regions) {
    for (double* sum : {&region.mean_b, &region.along_b, &region.along_h})
      *sum = region.volume > 0 ? *sum / region.volume : 0;
  }
  return regions;
}

}  // namespace emnet
