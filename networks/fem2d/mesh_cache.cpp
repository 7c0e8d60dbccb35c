#include "networks/fem2d/mesh_cache.hpp"

#include "base/core/profile.hpp"

namespace emnet {
namespace {

constexpr size_t most_meshes = 6;
constexpr int most_idle_loops = 50'000;  // in the meshes other than the present one

}  // namespace

MeshCache::MeshCache(const Model& model, std::span<const std::vector<Setting>> expected, size_t most_first_vertices)
    : model_(model), most_first_vertices_(most_first_vertices) {
  choices_.seeks_symmetry = true;
  if (expected.size() < 2) return;
  choices_.moves.resize(model.bodies().size());
  std::vector<Dual> parameters;
  try {
    for (const std::vector<Setting>& point : expected) {
      model.parameters().evaluate(point, {}, parameters);
      note_motion(place_bodies(model, parameters));
    }
  } catch (const InputError&) {
    choices_.moves.clear();  // the point will say what is wrong when its turn comes
  }
}

void MeshCache::note_motion(std::span<const BodyPlace> bodies) {
  if (first_places_.empty()) first_places_.assign(bodies.begin(), bodies.end());
  for (size_t body = 0; body < choices_.moves.size(); ++body) {
    const BodyPlace& first = first_places_[body];
    const BodyPlace& now = bodies[body];
    std::array<bool, 3>& moves = choices_.moves[body];
    moves = {moves[0] || now.shift.x != first.shift.x, moves[1] || now.shift.y != first.shift.y,
             moves[2] || now.angle != first.angle};
  }
}

void MeshCache::reach(const Box& probed) {
  choices_.probed.include(probed);
  std::erase_if(meshes_, [&](const auto& cached) { return !cached->shape().domain.reaches(probed); });
}

void MeshCache::make_present(size_t index) {
  std::rotate(meshes_.begin(), meshes_.begin() + static_cast<long>(index),
              meshes_.begin() + static_cast<long>(index) + 1);
}

bool MeshCache::slides_to(std::span<const Dual> parameters) const {
  return !meshes_.empty() && present().shape().slide_to(parameters, place_bodies(model_, parameters));
}

void MeshCache::go_to(std::span<const Dual> parameters) {
  const std::vector<BodyPlace> bodies = place_bodies(model_, parameters);
  note_motion(bodies);
  for (size_t k = 0; k < meshes_.size(); ++k) {
    if (std::optional<std::vector<double>> slid = meshes_[k]->shape().slide_to(parameters, bodies)) {
      offsets_ = std::move(*slid);
      return make_present(k);
    }
  }

  // Where the points go round a few shapes, each is worth a mesh of its own.
  // The last shape does not count: its mesh has only been away to `follow` another point.
  const auto leads_here = [&](const auto& shape) { return shape->slide_to(parameters, bodies).has_value(); };
  const auto seen = std::ranges::find_if(shapes_, leads_here);
  const bool recurs = seen != shapes_.end() && seen != shapes_.begin();
  const auto shape = std::make_shared<const DrawnShape>(model_, parameters, choices_);
  shapes_.push_front(shape);
  if (shapes_.size() > most_meshes) shapes_.pop_back();
  const bool has_room = !meshes_.empty() &&
                        present().generated().network.space().size() * static_cast<int>(most_meshes) < most_idle_loops;
  for (size_t k = 0; k < meshes_.size() && !(recurs && has_room); ++k) {
    if (!meshes_[k]->morph_to(shape)) continue;
    offsets_.assign(shape->domain.sliding.bodies.size(), 0);
    return make_present(k);
  }
  add_mesh(shape, parameters);
}

bool MeshCache::follow(std::span<const Dual> parameters) {
  if (meshes_.empty()) return false;
  if (slides_to(parameters)) return true;
  // Morphing starts from the cells where they were made, which is a jump from where they have slid.
  if (has_slid()) return false;
  note_motion(place_bodies(model_, parameters));
  return present().morph_to(std::make_shared<const DrawnShape>(model_, parameters, choices_), false);
}

bool MeshCache::has_slid() const {
  return std::ranges::any_of(offsets_, [](double offset) { return offset != 0; });
}

// Along a very thin gap, a mesh that serves every position is far larger than one made for the present position.
bool MeshCache::is_worn_out(double excess) const {
  constexpr double most_excess = 20;
  const CachedMesh& cached = present();
  const size_t most_growth = cached.is_morphed ? 2 : 4;
  return has_moved() && (excess > most_excess ||
                         (excess > 1 && cached.generated().mesh.cells.size() > most_growth * cached.first_cell_count));
}

void MeshCache::note_size() {
  CachedMesh& cached = present();
  if (cached.first_cell_count == 0 || !has_moved()) cached.first_cell_count = cached.generated().mesh.cells.size();
}

void MeshCache::renew(std::span<const Dual> parameters) {
  drop_present();
  add_mesh(std::make_shared<const DrawnShape>(model_, parameters, choices_), parameters);
}

void MeshCache::add_mesh(std::shared_ptr<const DrawnShape> shape, std::span<const Dual> parameters) {
  const PhaseTimer timer(Phase::meshing);
  size_t cached = 0;
  for (int loops = 0; cached < std::min(meshes_.size(), most_meshes - 1); ++cached) {
    loops += meshes_[cached]->generated().network.space().size();
    if (loops > most_idle_loops) break;
  }
  meshes_.resize(cached);
  try {
    meshes_.push_front(std::make_unique<CachedMesh>(shape, most_first_vertices_));
  } catch (const InputError&) {
    // The line that parts the copies may come too near an outline.
    const Symmetry& symmetry = shape->domain.drawing.symmetry;
    if (symmetry.is_declared() || symmetry.copies() == 1) throw;
    shape =
        std::make_shared<const DrawnShape>(model_, parameters, DomainChoices{choices_.moves, false, choices_.probed});
    meshes_.push_front(std::make_unique<CachedMesh>(shape, most_first_vertices_));
  }
  offsets_.assign(shape->domain.sliding.bodies.size(), 0);
}

}  // namespace emnet
