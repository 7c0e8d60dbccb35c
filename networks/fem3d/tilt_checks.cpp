#include "networks/fem3d/tilt_checks.hpp"

#include <fmt/core.h>

namespace emnet {
namespace {

/// Air that is painted over another part's iron cuts it differently wherever the bodies stand.
bool has_foreign_holes(const Blocks& blocks) {
  const Solid& solid = blocks.solid;
  for (int block = 0; block < blocks.size(); ++block) {
    const int top = blocks.all[block].region;
    if (top == no_region || solid.plan.regions[top].magnetic) continue;
    const Vector3 middle = BlockPoint(blocks.nodes_of(block), {0.5, 0.5, 0.5}).at;
    for (int below = top; below-- > 0;) {
      const Region& region = solid.plan.regions[below];
      if (!solid.extrusions[below].z.contains(middle.z) || !region.outline.contains(middle.in_plane())) continue;
      if (region.magnetic && region.body != solid.plan.regions[top].body) return true;
      if (!region.magnetic) break;
    }
  }
  return false;
}

/// A part of a tilted body that holds a corner of another part, or the other way round.
void refuse_collision(const Blocks& blocks, const BlockMorph::Shape& shape) {
  const Solid& solid = blocks.solid;
  for (int block = 0; block < blocks.size(); ++block) {
    const Region& region = blocks.region_of(block);
    for (int body = no_body; region.magnetic && body < std::ssize(shape.moves); ++body) {
      for (size_t node = 0; body != region.body && node < shape.nodes[block].size(); ++node) {
        const Vector3& p = shape.nodes[block][node];
        const Region& other = solid.plan.region(solid.region_at(body == no_body ? p : shape.moves[body].undone(p)));
        if (!other.magnetic || other.body != body) continue;
        const BodyPlace& moving = solid.plan.bodies[body == no_body ? region.body : body];
        throw InputError(
            moving.where,
            fmt::format("with this tilt of the body '{}', {} on line {} collides with {} on line {}", moving.name,
                        region.described(), region.where.line, other.described(), other.where.line));
      }
    }
  }
}

}  // namespace

bool can_morph(const SolidDomain& domain) { return domain.morph.can_move() && !has_foreign_holes(domain.blocks); }

void check_tilts(const SolidDomain& domain, const BlockMorph::Shape& shape) {
  const Drawing& plan = domain.blocks.solid.plan;
  const auto tilted = std::ranges::find_if(shape.moves, [](const Isometry& move) { return move != Isometry{}; });
  if (tilted == shape.moves.end()) {
    if (std::isinf(shape.strain))
      throw InputError(plan.where, "the outlines cannot be filled with cells; part those that nearly touch");
    return;
  }
  const BodyPlace& body = plan.bodies[tilted - shape.moves.begin()];
  if (!can_morph(domain)) {
    throw InputError(body.where,
                     fmt::format("the body '{}' cannot tilt while a winding touches a part of another body, or while "
                                 "air of one body cuts a hole in another",
                                 body.name));
  }
  if (!std::isinf(shape.strain)) return;
  refuse_collision(domain.blocks, shape);
  throw InputError(body.where,
                   fmt::format("the body '{}' tilts so far that it collides, or that the cells round it fold; "
                               "draw it nearer to how it stands",
                               body.name));
}

}  // namespace emnet
