#include "networks/fem2d/cached_mesh.hpp"

#include "base/core/profile.hpp"
#include "elements/fem2d/flux_transfer.hpp"

namespace emnet {
namespace {

bool have_same_sources(const Drawing& a, const Drawing& b) {
  return a.materials == b.materials && a.applied_field == b.applied_field &&
         std::ranges::equal(a.regions, b.regions, [](const Region& p, const Region& q) {
           return p.turns == q.turns && p.magnetization.parallel == q.magnetization.parallel &&
                  p.magnetization.radial == q.magnetization.radial;
         });
}

}  // namespace

CachedMesh::CachedMesh(std::shared_ptr<const DrawnShape> shape, size_t most_vertices)
    : force_formulas(shape->domain.drawing.bodies.size()),
      shape_(std::move(shape)),
      mesher_(shape_->domain, most_vertices),
      generated_(std::make_unique<GeneratedNetwork>(mesher_)) {}

bool CachedMesh::morph_to(const std::shared_ptr<const DrawnShape>& shape, bool may_remesh) {
  const PhaseTimer timer(Phase::meshing);
  if (first_cell_count == 0 || !are_alike_but_for_shape(shape_->domain, shape->domain)) return false;
  if (!morph_) {
    morph_.emplace(mesher_);
    morphs_shape_ = shape_;
  }
  std::optional<Morph::Result> moved = morph_->onto(shape->domain);
  // How many times longer than wide a triangle may have become: to serve as it is, and to be remeshed locally.
  constexpr double most_distortion = 4;
  constexpr double most_for_remeshing = 12;
  if (!moved || moved->distortion > (may_remesh ? most_for_remeshing : most_distortion)) return false;

  errors.add_strain(strain_between(mesher_, moved->mesher));
  if (!have_same_sources(shape_->domain.drawing, shape->domain.drawing)) {
    errors.clear();
    for (ForceFormula& formula : force_formulas) formula.tried_at.reset();
  }
  generated_ = std::make_unique<GeneratedNetwork>(moved->mesher, generated_.get());
  mesher_ = std::move(moved->mesher);
  shape_ = shape;
  is_morphed = true;
  if (moved->distortion > most_distortion) {
    Mesher remeshed = mesher_;
    remeshed.refine({}, 2 * vertex_count());
    adopt(std::move(remeshed), generated_->network.space(), generated_->network.flux());
  }
  return true;
}

bool CachedMesh::refine(std::span<const RefinementMark> marks, size_t most_vertices) {
  const PhaseTimer timer(Phase::meshing);
  Mesher finer = mesher_;  // flips that add no vertex would part it from the cells
  finer.refine(marks, most_vertices);
  if (finer.triangulation().points().size() == vertex_count()) return false;
  // The corrected field is the best that is known, and smoother from cell to cell.
  adopt(std::move(finer), generated_->enriched().space(), generated_->enriched().corrected_flux());
  return true;
}

/// Replaces the network by that of a mesher which has been made from its own. `flux`, in `space`, is its start.
template <int Order>
void CachedMesh::adopt(Mesher mesher, const CellSpace<Order>& space, const Loops& flux) {
  auto successor = std::make_unique<GeneratedNetwork>(mesher);
  if (successor->mesh.saturating_count > 0) {
    const FluxTransfer transfer(*generated_, *successor);
    successor->network.state().start_from(transfer(space, flux));
    history.convert([&](const Loops& old) { return transfer(generated_->network.space(), old); });
  }
  generated_ = std::move(successor);
  mesher_ = std::move(mesher);
  morph_.reset();
  morphs_shape_.reset();
  errors.forget_places();
}

}  // namespace emnet
