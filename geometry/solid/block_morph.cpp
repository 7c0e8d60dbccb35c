#include "geometry/solid/block_morph.hpp"

#include <fmt/core.h>

#include "solver/linalg/sparse_cholesky.hpp"

namespace emnet {
namespace {

constexpr int no_owner = -2;  // beside the bodies, and `no_body` for what is fixed

/// Trilinear, in the order of a block's corners.
double corner_share(int corner, const Vector3& at) {
  return ((corner & 1) != 0 ? at.x : 1 - at.x) * ((corner & 2) != 0 ? at.y : 1 - at.y) *
         ((corner & 4) != 0 ? at.z : 1 - at.z);
}

/// A part of a rigid motion: that share of the turn about the body's middle, and of the middle's way.
class PartialMove {
 public:
  PartialMove(const Isometry& move, const Vector3& middle)
      : move_(move), middle_(middle), way_(move(middle) - middle), rotation_(move.turn.rotation_vector()) {}

  Vector3 displacement(const Vector3& p, double share) const {
    if (share == 0 || share == 1) return share * (move_(p) - p);
    return Matrix3::rotation(share * rotation_)(p - middle_) - (p - middle_) + share * way_;
  }

 private:
  Isometry move_;
  Vector3 middle_, way_, rotation_;
};

/// A bound on the singular values of the deformation and of its inverse.
double strain_between(const Matrix3& before, const Matrix3& after) {
  if (!(after.determinant() > 0)) return std::numeric_limits<double>::infinity();
  const auto size_of = [](const Matrix3& to, const Matrix3& from) {
    const Matrix3 gradients = from.dual();
    double sum = 0;
    for (size_t axis = 0; axis < 3; ++axis) {
      const Vector3 image = to(gradients.transposed(Vector3::along(axis)));
      sum += dot(image, image);
    }
    return std::sqrt(std::max(1.0, sum - 2));
  };
  return std::max(size_of(after, before), size_of(before, after));
}

}  // namespace

BlockMorph::BlockMorph(const Blocks& blocks)
    : blocks_(blocks), gaps_(blocks.solid.places.size(), std::numeric_limits<double>::infinity()) {
  if (!blocks.solid.places.empty()) find_weights(find_owners());
}

std::vector<int> BlockMorph::find_owners() {
  const Drawing& plan = blocks_.solid.plan;
  std::vector<int> regions(blocks_.vertex_count(), no_region);
  std::vector<int> owners(blocks_.vertex_count(), no_owner);
  for (int block = 0; block < blocks_.size(); ++block) {
    const Region& region = blocks_.region_of(block);
    for (int corner = 0; corner < 8; ++corner) {
      const int vertex = blocks_.vertex_of(block, corner);
      if (blocks_.is_far_vertex(vertex)) owners[vertex] = no_body;
      if (!region.magnetic) continue;
      if (owners[vertex] != no_owner && owners[vertex] != region.body) {
        const Region& other = plan.region(regions[vertex]);
        const Region& moving = region.body == no_body ? other : region;
        const Region& touched = region.body == no_body ? region : other;
        throw InputError(moving.where, fmt::format("{} of the body '{}' touches {} on line {}; in a solid, a force "
                                                   "needs air between them, however thin",
                                                   moving.described(), plan.bodies[moving.body].name,
                                                   touched.described(), touched.where.line));
      }
      owners[vertex] = region.body;
      regions[vertex] = blocks_.all[block].region;
    }
  }
  for (int block = 0; block < blocks_.size(); ++block) {
    for (const int index : blocks_.all[block].coppers) {
      const SolidWinding& winding = blocks_.solid.windings[index];
      for (int corner = 0; corner < 8; ++corner) {
        int& owner = owners[blocks_.vertex_of(block, corner)];
        if (owner == no_owner) owner = winding.body;
        can_move_ = can_move_ && owner == winding.body;
      }
    }
  }
  for (int body = 0; body < std::ssize(plan.bodies); ++body) {
    if (std::ranges::count(owners, body) > 0 ||
        std::ranges::count(blocks_.solid.windings, body, &SolidWinding::body) > 0)
      continue;
    throw InputError(plan.bodies[body].where,
                     fmt::format("later regions hide all of the body '{}'", plan.bodies[body].name));
  }
  return owners;
}

// Each edge of a block is a conductance of the block's section over its length. Unlike trilinear elements on long
// cells, such a network keeps every weight between 0 and 1.
void BlockMorph::find_weights(const std::vector<int>& owners) {
  struct Link {
    int from, to;
    double conductance;
  };
  std::vector<Link> links;
  for (int block = 0; block < blocks_.size(); ++block) {
    if (blocks_.region_of(block).magnetic) continue;
    const BlockNodes nodes = blocks_.nodes_of(block);
    const double volume = BlockPoint(nodes, {0.5, 0.5, 0.5}).tangents.determinant();
    const auto node_at = [&](int corner) { return nodes[2 * (corner & 1) + 3 * (corner & 2) + 9 * (corner / 4)]; };
    for (int corner = 0; corner < 8; ++corner) {
      for (const int step : {1, 2, 4}) {
        if ((corner & step) != 0) continue;
        const int from = blocks_.vertex_of(block, corner);
        const int to = blocks_.vertex_of(block, corner + step);
        const Vector3 edge = node_at(corner + step) - node_at(corner);
        for (const auto& [own, other] : {std::pair{owners[from], owners[to]}, {owners[to], owners[from]}}) {
          if (own >= 0 && other != own && other != no_owner) gaps_[own] = std::min(gaps_[own], length(edge));
        }
        if (from != to) links.push_back({from, to, volume / dot(edge, edge)});
      }
    }
  }
  std::vector<int> unknowns(owners.size(), -1);
  int count = 0;
  std::vector<SparseCholesky::Coupling> couplings;
  for (const Link& link : links) {
    for (const int vertex : {link.from, link.to}) {
      if (owners[vertex] == no_owner && unknowns[vertex] < 0) unknowns[vertex] = count++;
    }
    if (unknowns[link.from] >= 0 && unknowns[link.to] >= 0)
      couplings.emplace_back(unknowns[link.from], unknowns[link.to]);
  }
  SparseCholesky matrix;
  matrix.analyze(count, couplings);
  std::vector<std::vector<double>> loads(blocks_.solid.places.size(), std::vector<double>(count));
  for (const Link& link : links) {
    const int first = unknowns[link.from];
    const int second = unknowns[link.to];
    if (first >= 0 && second >= 0) matrix.values()[matrix.slot(first, second)] -= link.conductance;
    for (const auto& [unknown, other] : {std::pair{first, link.to}, {second, link.from}}) {
      if (unknown < 0) continue;
      matrix.values()[matrix.diagonal_slot(unknown)] += link.conductance;
      if (owners[other] >= 0) loads[owners[other]][unknown] += link.conductance;
    }
  }
  if (!matrix.factorize()) throw InputError(blocks_.solid.plan.where, "the solid's sizes span too wide a range");
  for (int body = 0; body < std::ssize(loads); ++body) {
    matrix.solve(loads[body]);
    std::vector<double>& weights = weights_.emplace_back(owners.size());
    for (size_t vertex = 0; vertex < owners.size(); ++vertex)
      weights[vertex] = unknowns[vertex] >= 0 ? loads[body][unknowns[vertex]] : owners[vertex] == body ? 1 : 0;
  }
}

std::array<double, 8> BlockMorph::weights_of(int body, int block) const {
  std::array<double, 8> weights{};
  for (int corner = 0; corner < 8; ++corner) weights[corner] = weights_[body][blocks_.vertex_of(block, corner)];
  return weights;
}

BlockMorph::Shape BlockMorph::moved(std::vector<Isometry> moves) const {
  std::vector<PartialMove> partial;
  partial.reserve(moves.size());
  const std::vector<FieldImage> images = blocks_.symmetry.images();
  for (int body = 0; body < std::ssize(moves); ++body) {
    // A turn in a symmetric solid is about the symmetry's axis, and the partial turns must be too.
    Vector3 middle;
    const Vector3 centre = blocks_.solid.box_of(body).centre();
    for (const FieldImage& image : images) middle += image.move(centre);
    partial.emplace_back(moves[body], middle / static_cast<double>(images.size()));
  }
  Shape shape{{}, std::move(moves)};
  shape.nodes.reserve(blocks_.size());
  for (int block = 0; block < blocks_.size(); ++block) {
    const BlockNodes before = blocks_.nodes_of(block);
    BlockNodes& after = shape.nodes.emplace_back(before);
    bool is_rigid = true;
    for (int body = 0; body < std::ssize(partial); ++body) {
      const std::array<double, 8> weights = weights_of(body, block);
      is_rigid = is_rigid && std::ranges::count(weights, weights[0]) == 8 && weights[0] == std::round(weights[0]);
      for (int node = 0; node < 18; ++node) {
        const std::array<int, 3> steps{node % 3, node / 3 % 3, node / 9};
        const Vector3 at{steps[0] / 2.0, steps[1] / 2.0, static_cast<double>(steps[2])};
        double share = 0;
        for (int corner = 0; corner < 8; ++corner) share += corner_share(corner, at) * weights[corner];
        after[node] += partial[body].displacement(before[node], share);
      }
    }
    constexpr std::array stations{0.02, 0.5, 0.98};
    for (size_t k = 0; k < 18 && !is_rigid; ++k) {
      const Vector3 at{stations[k % 3], stations[k / 3 % 3], stations[2 * (k / 9)]};
      const double strain = strain_between(BlockPoint(before, at).tangents, BlockPoint(after, at).tangents);
      shape.strain = std::max(strain, shape.strain);
    }
  }
  return shape;
}

}  // namespace emnet
