#include "networks/fem3d/network_view.hpp"

#include "elements/fem3d/solid_field.hpp"

namespace emnet {
namespace {

class NetworkView final : public SolidView {
 public:
  explicit NetworkView(const SolidNetwork& network)
      : network_(network), mesh_(network.mesh()), blocks_(mesh_.domain().blocks), finder_(mesh_) {}

  const Solid& solid() const override { return blocks_.solid; }
  std::span<const Isometry> moves() const override { return mesh_.shape().moves; }

  void for_each_face(const std::function<void(const Face&)>& visit) const override {
    for (int block = 0; block < blocks_.size(); ++block) {
      const CellTree::Cell whole{block, {}, {CellTree::whole, CellTree::whole, CellTree::whole}};
      for (int face = 0; face < 6 && blocks_.region_of(block).magnetic; ++face) {
        const CellTree::Passage through = mesh_.tree().passage(whole, face);
        if (through.block != PlanMesh::none && &blocks_.region_of(through.block) != &blocks_.region_of(block))
          visit_face(block, face, through, visit);
      }
    }
  }

  void for_each_cell(const Box3& box, const std::function<void(const Cell&)>& visit) const override {
    for (const FieldImage& image : mesh_.domain().images) {
      for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
        const int block = mesh_.block_of(cell);
        const auto site_at = [&](Vector3 at) {
          if (image.move.turn.determinant() < 0) at.z = 1 - at.z;
          Site site{&image, cell, {}, at};
          for (size_t axis = 0; axis < 3; ++axis)
            site.in_block[axis] = mesh_.ranges_of(cell)[axis].low + at[axis] * mesh_.ranges_of(cell)[axis].width();
          return site;
        };
        const auto position = [&](const Vector3& at) {
          return image.move(BlockPoint(mesh_.shape().nodes[block], site_at(at).in_block).at);
        };
        // Just inside, because the coordinates are singular at a triangle's tip.
        const auto flux_density = [&](const Vector3& at) {
          return emnet::field_at(network_, site_at(0.998 * at + Vector3{1e-3, 1e-3, 1e-3})).b;
        };
        Box3 own;
        for (unsigned corner = 0; corner < 8; ++corner)
          own.include(position(Box3{{{{0, 1}, {0, 1}, {0, 1}}}}.corner(corner)));
        if (own.meets(box)) visit({position, flux_density, region_of(block, image)});
      }
    }
  }

  std::optional<Field> field_at(const Vector3& p) override {
    const std::optional<Site> site = finder_.find(p);
    if (!site) return std::nullopt;
    const SiteField field = emnet::field_at(network_, *site);
    return Field{field.b, field.h};
  }

 private:
  int region_of(int block, const FieldImage& image) const {
    return solid().region_at(image.move(BlockPoint(blocks_.nodes_of(block), {0.5, 0.5, 0.5}).at));
  }

  void visit_face(int block, int face, const CellTree::Passage& through,
                  const std::function<void(const Face&)>& visit) const {
    for (const FieldImage& image : mesh_.domain().images) {
      const auto point = [&](Point on, double depth) {
        Vector3 at;
        at[through.own[0]] = on.x;
        at[through.own[1]] = on.y;
        at[face / 2] = face % 2 == 0 ? depth : 1 - depth;
        return image.move(BlockPoint(mesh_.shape().nodes[block], at).at);
      };
      visit({.position = [&](Point on) { return point(on, 0); },
             .inside =
                 [&](Point on) {
                   return point(0.96 * on + Point{0.02, 0.02}, 0.05);
                 },
             .region = region_of(block, image)});
    }
  }

  const SolidNetwork& network_;
  const SolidMesh& mesh_;
  const Blocks& blocks_;
  SiteFinder finder_;
};

}  // namespace

std::unique_ptr<SolidView> view_of(const SolidNetwork& network) { return std::make_unique<NetworkView>(network); }

}  // namespace emnet
