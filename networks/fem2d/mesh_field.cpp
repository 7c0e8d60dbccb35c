#include "networks/fem2d/mesh_field.hpp"

#include "elements/fem2d/field_values.hpp"

namespace emnet {
namespace {

/// One of the places where a solved cell is seen: its subdomain has slid, and a symmetry repeats it.
class CellImage final : public FieldCell {
 public:
  /// `sign` is that of the linear period that the image lies in.
  CellImage(const GeneratedNetwork& generated, size_t cell, int copy, const Pose& slide, double sign)
      : generated_(generated),
        symmetry_(generated.mesh.domain.drawing.symmetry),
        copy_(copy),
        slide_(slide),
        sign_(sign) {
    region = generated.regions()[cell * symmetry_.copies() + copy];
    solved_region = generated.mesh.cells[cell].region;
    solved_cell = cell;
    is_curved = generated.mesh.cells[cell].curved;
  }

  Point position(const Place& place) const override {
    return slide_(symmetry_.image(generated_.mesh.cells[solved_cell].at(place), copy_));
  }

  FieldValue field(const Place& place) const override {
    const PointField solved = field_in(generated_, {static_cast<int>(solved_cell), place});
    const auto image = [&](Point vector) { return sign_ * turned(symmetry_.field_image(vector, copy_), slide_.turn); };
    return {image(solved.b), image(solved.h)};
  }

  double flux(const Place& place) const override {
    const Drawing& drawing = generated_.mesh.domain.drawing;
    return sign_ * symmetry_.sign_of(copy_) * (drawing.axisymmetric ? 2 * pi : drawing.depth) *
           generated_.enriched().space().flux_at(generated_.enriched().corrected_flux(), solved_cell, place);
  }

 private:
  const GeneratedNetwork& generated_;
  const Symmetry& symmetry_;
  int copy_;
  Pose slide_;
  double sign_;
};

class MeshField final : public FieldView {
 public:
  MeshField(const GeneratedNetwork& generated, std::vector<BodyPlace> bodies)
      : generated_(generated), bodies_(std::move(bodies)) {}

  const Drawing& drawing() const override { return generated_.mesh.domain.drawing; }
  Pose pose_of(int body) const override { return bodies_[body].pose(); }

  void for_each_cell(const std::function<void(const FieldCell&)>& visit) const override {
    const Domain& domain = generated_.mesh.domain;
    for (int copy = 0; copy < domain.drawing.symmetry.copies(); ++copy) {
      for (size_t cell = 0; cell < generated_.mesh.cells.size(); ++cell) {
        const double offset = generated_.offsets[generated_.mesh.cells[cell].subdomain];
        const Pose slide = domain.sliding.pose(offset);
        if (!domain.walls.periodic_axis()) {
          visit(CellImage(generated_, cell, copy, slide, 1));
          continue;
        }
        for (int k = -1; k <= 2; ++k) {
          const double period = k - std::ceil(offset / domain.walls.window().width());
          const Pose shifted{slide.turn, slide.shift + period * domain.walls.period()};
          visit(CellImage(generated_, cell, copy, shifted, domain.walls.sign_of(period)));
        }
      }
    }
  }

  std::optional<FieldValue> at(Point point) const override {
    const std::optional<PointField> field = field_at(generated_, point);
    if (!field) return std::nullopt;
    return FieldValue{field->b, field->h};
  }

  std::vector<RegionFluxDensity> regions() const override {
    std::vector<RegionFluxDensity> all;
    for (const RegionField& field : region_fields(generated_))
      all.push_back({field.volume, field.mean_b, field.peak_b});
    return all;
  }

 private:
  const GeneratedNetwork& generated_;
  std::vector<BodyPlace> bodies_;
};

}  // namespace

std::unique_ptr<const FieldView> field_of(const GeneratedNetwork& generated, std::vector<BodyPlace> bodies) {
  return std::make_unique<MeshField>(generated, std::move(bodies));
}

}  // namespace emnet
