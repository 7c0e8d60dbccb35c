#include "elements/fem3d/potential_space.hpp"

#include <utility>

namespace emnet {
namespace {

/// A cell's 27 vertices, edges, faces and interior are numbered a + 3 b + 9 c. Along each axis, 0 and 1 are the two
/// ends, and 2 is the range between them.
constexpr int entities_per_cell = 27;
constexpr int between = 2;
/// An entity has a slot for each choice of the degrees 2 and 3 along its ranges.
constexpr int slots_per_entity = 8;
constexpr int no_entity = -1;

constexpr int entity_of(int mode) {
  return std::min(shape_along(mode, 0), between) + 3 * std::min(shape_along(mode, 1), between) +
         9 * std::min(shape_along(mode, 2), between);
}

/// Numbers the entities of all cells, so that cells agree on those that they share.
class Entities {
 public:
  /// An entity as one cell sees it.
  struct Use {
    int index = no_entity;  // none where the potential is 0, or the entity has shrunk to a point
    int8_t sign = 1;
    bool is_reversed = false;  // along an edge of the plan
    bool is_along_v = false;   // on such an edge
  };

  explicit Entities(const CellTree& tree) : blocks_(tree.blocks()) {
    size_t capacity = 64;
    while (capacity < 40 * tree.cells().size()) capacity *= 2;
    table_.resize(capacity);
    uses_.resize(entities_per_cell * tree.cells().size());
    for (size_t cell = 0; cell < tree.cells().size(); ++cell) {
      for (int entity = 0; entity < entities_per_cell; ++entity) {
        uses_[entities_per_cell * cell + entity] = use_of(tree.cells()[cell], entity);
      }
    }
  }

  int count() const { return count_; }
  const Use& use(int cell, int mode) const {
    return uses_[static_cast<size_t>(entities_per_cell) * cell + entity_of(mode)];
  }

  /// The slot of a mode whose entity exists, and the sign with which the cell has it.
  std::pair<int, double> slot(int cell, int mode) const {
    const Use& own = use(cell, mode);
    const int u = shape_along(mode, own.is_along_v ? 1 : 0) == 3 ? 1 : 0;
    const int v = !own.is_along_v && shape_along(mode, 1) == 3 ? 2 : 0;
    return {slots_per_entity * own.index + u + v + (shape_along(mode, 2) == 3 ? 4 : 0),
            u == 1 && own.is_reversed ? -own.sign : own.sign};
  }

 private:
  struct Entry {
    uint64_t in_plane = 0, rest = 0;
    int index = no_entity;
  };

  Use use_of(const CellTree::Cell& cell, int entity) {
    constexpr int whole = CellTree::whole;
    const std::array<int, 3> parts{entity % 3, entity / 3 % 3, entity / 9};
    std::array<int64_t, 3> sums{};  // of the two ends, which tells a range from any other
    for (size_t axis = 0; axis < 3; ++axis)
      sums[axis] = (parts[axis] == 1 ? cell.high : cell.low)[axis] + (parts[axis] == 0 ? cell.low : cell.high)[axis];
    const auto is_on_side = [&](size_t axis) { return sums[axis] % (2 * whole) == 0; };
    const auto code = [&](size_t axis) {
      return static_cast<uint64_t>(2 * sums[axis] + (parts[axis] == between ? 1 : 0));
    };

    const int layer = blocks_.layer_of(cell.block);
    if (is_on_side(2) && blocks_.is_fixed_level(layer + (sums[2] == 0 ? 0 : 1))) return {};
    sums[2] += int64_t{2} * whole * layer;

    const PlanMesh& plan = blocks_.plan;
    const PlanMesh::Cell& own = plan.cells[blocks_.plan_cell_of(cell.block)];
    const bool is_at_tip = own.is_triangle() && sums[1] == 2 * whole;
    if (is_at_tip && parts[0] == between) return {};
    if (is_at_tip || (is_on_side(0) && is_on_side(1))) {
      const PlanMesh::Shared vertex = plan.vertices[own.corners[(sums[0] == 0 ? 0 : 1) + (sums[1] == 0 ? 0 : 2)]];
      if (plan.is_fixed_vertex[vertex.index]) return {};
      return {find(0, vertex.index, 0, code(2)), static_cast<int8_t>(vertex.sign)};
    }
    if (!is_on_side(0) && !is_on_side(1))
      return {find(2, blocks_.plan_cell_of(cell.block), code(0) << 24U | code(1), code(2))};
    const size_t along = is_on_side(0) ? 1 : 0;
    const PlanMesh::Side& side = own.sides[2 * (1 - along) + (sums[1 - along] == 0 ? 0 : 1)];
    if (plan.is_fixed_edge[side.edge.index]) return {};
    if (side.is_reversed) sums[along] = 2 * whole - sums[along];
    return {find(1, side.edge.index, code(along), code(2)), static_cast<int8_t>(side.edge.sign), side.is_reversed,
            along == 1};
  }

  int find(uint64_t dimension, uint64_t owner, uint64_t in_plane, uint64_t upright) {
    const Entry key{dimension << 60U | in_plane, owner << 40U | upright};
    uint64_t hash = (key.in_plane * 0x9E3779B97F4A7C15U ^ key.rest) * 0xC2B2AE3D27D4EB4FU;
    for (hash = (hash ^ hash >> 29U) * 0x9E3779B97F4A7C15U >> 24U;; ++hash) {
      Entry& entry = table_[hash & (table_.size() - 1)];
      if (entry.index == no_entity) entry = {key.in_plane, key.rest, count_++};
      if (entry.in_plane == key.in_plane && entry.rest == key.rest) return entry.index;
    }
  }

  const Blocks& blocks_;
  std::vector<Entry> table_;
  std::vector<Use> uses_;
  int count_ = 0;
};

/// Each slot as a sum of unknowns.
class Slots {
 public:
  struct Share {
    int index;
    double weight;
  };

  Slots(const CellTree& tree, const Entities& entities)
      : tree_(tree), entities_(entities), slots_(static_cast<size_t>(slots_per_entity) * entities.count()) {
    std::vector<int> neighbours;
    for (int cell = 0; cell < std::ssize(tree.cells()); ++cell) {
      for (int face = 0; face < 6; ++face) {
        const CellTree::Passage through = tree.passage(tree.cells()[cell], face);
        tree.find_neighbours(tree.cells()[cell], face, through, neighbours);
        if (neighbours.size() == 1) follow_if_larger(cell, face, through, neighbours[0]);
      }
    }
  }

  bool is_hanging(int slot) const { return slots_[slot].is_hanging; }

  /// A slot that no cell wants stays 0. One that hangs passes the wish on.
  void want(int slot) {
    if (std::exchange(slots_[slot].is_wanted, true)) return;
    for (int k = 0; k < slots_[slot].count; ++k) want(shares_[slots_[slot].first + k].index);
  }

  /// Gives a wanted slot an unknown, unless it hangs or has one.
  void number(int slot, int& count) {
    Slot& own = slots_[slot];
    if (!own.is_wanted || own.is_hanging || own.is_resolved) return;
    own = {static_cast<int>(shares_.size()), 1, false, true};
    shares_.push_back({count++, 1});
  }

  /// Call this once all slots are numbered. The span lasts until the next call.
  std::span<const Share> unknowns_of(int slot) {
    if (!slots_[slot].is_resolved) {
      std::vector<Share> sum;
      for (int k = 0; k < slots_[slot].count; ++k) {
        const Share master = shares_[slots_[slot].first + k];
        for (const Share& share : unknowns_of(master.index)) {
          const auto same = std::ranges::find(sum, share.index, &Share::index);
          (same == sum.end() ? sum.emplace_back(Share{share.index, 0}) : *same).weight += master.weight * share.weight;
        }
      }
      slots_[slot] = {static_cast<int>(shares_.size()), static_cast<int>(sum.size()), true, true};
      shares_.insert(shares_.end(), sum.begin(), sum.end());
    }
    return {shares_.data() + slots_[slot].first, static_cast<size_t>(slots_[slot].count)};
  }

 private:
  struct Slot {
    int first = 0, count = 0;  // in `shares_`: of other slots, or once it is resolved, of unknowns
    bool is_hanging = false, is_resolved = false, is_wanted = false;
  };

  static int mode_on(int face, const std::array<size_t, 2>& axes, int shapes) {
    return (face % 2) << (2 * (face / 2)) | (shapes % 4) << (2 * axes[0]) | (shapes / 4) << (2 * axes[1]);
  }

  Restriction restriction_along(const CellTree::Cell& own, const CellTree::Cell& other,
                                const CellTree::Passage& through, size_t k) const {
    const auto place_of = [&](int position) { return tree_.coordinate_of(other.block, through.other[k], position); };
    const double low = place_of(other.low[through.other[k]]);
    const double width = place_of(other.high[through.other[k]]) - low;
    const auto share_of = [&](int position) {
      return (place_of(k == 0 && through.is_reversed ? CellTree::whole - position : position) - low) / width;
    };
    return restriction_to(share_of(own.low[through.own[k]]), share_of(own.high[through.own[k]]));
  }

  void follow_if_larger(int cell, int face, const CellTree::Passage& through, int master) {
    const CellTree::Cell& own = tree_.cells()[cell];
    const CellTree::Cell& other = tree_.cells()[master];
    if (own.extent(through.own[0]) == other.extent(through.other[0]) &&
        own.extent(through.own[1]) == other.extent(through.other[1]))
      return;
    const std::array restrictions{restriction_along(own, other, through, 0), restriction_along(own, other, through, 1)};
    std::array<int, 16> masters{};
    for (int shapes = 0; shapes < 16; ++shapes) {
      const int mode = mode_on(through.face, through.other, shapes);
      masters[shapes] = entities_.use(master, mode).index;
    }
    for (int shapes = 0; shapes < 16; ++shapes) {
      const int mode = mode_on(face, through.own, shapes);
      const int entity = entities_.use(cell, mode).index;
      if (entity == no_entity) continue;
      const auto [index, sign] = entities_.slot(cell, mode);
      if (slots_[index].is_hanging || std::ranges::count(masters, entity) > 0) continue;
      slots_[index] = {static_cast<int>(shares_.size()), 0, true};
      for (int n = 0; n < 16; ++n) {
        const double weight = restrictions[0][shapes % 4][n % 4] * restrictions[1][shapes / 4][n / 4];
        if (weight == 0 || masters[n] == no_entity) continue;
        const auto [followed, its_sign] = entities_.slot(master, mode_on(through.face, through.other, n));
        shares_.push_back({followed, weight * sign * its_sign * through.sign});
        ++slots_[index].count;
      }
    }
  }

  const CellTree& tree_;
  const Entities& entities_;
  std::vector<Slot> slots_;
  std::vector<Share> shares_;
};

}  // namespace

PotentialSpace::PotentialSpace(const CellTree& tree)
    : first_terms_{0}, first_unknowns_{0}, is_hanging_(tree.cells().size()) {
  const Entities entities(tree);
  Slots slots(tree, entities);
  std::array<std::vector<int>, 2> modes;  // the vertices', and the others
  for (int mode = 0; mode < Cube::size; ++mode) {
    modes[(mode & 0b101010) == 0 ? 0 : 1].push_back(mode);
  }
  const auto cell_count = static_cast<int>(tree.cells().size());
  for (int cell = 0; cell < cell_count; ++cell) {
    for (int mode = 0; mode < Cube::size; ++mode) {
      const bool is_own = modes_of(tree.cells()[cell].is_cubic)[mode];
      if (is_own && entities.use(cell, mode).index != no_entity) slots.want(entities.slot(cell, mode).first);
    }
  }
  for (const std::vector<int>& kind : modes) {
    vertex_count_ = size_;
    for (int cell = 0; cell < cell_count; ++cell) {
      for (const int mode : kind) {
        if (entities.use(cell, mode).index != no_entity) slots.number(entities.slot(cell, mode).first, size_);
      }
    }
  }

  modes[0].insert(modes[0].end(), modes[1].begin(), modes[1].end());
  std::vector<size_t> listed_at(size_, std::numeric_limits<size_t>::max());
  std::vector<Term> own;
  std::vector<size_t> ends;
  for (int cell = 0; cell < cell_count; ++cell) {
    const size_t first = unknowns_.size();
    own.clear();
    ends.assign(1, 0);
    for (const int mode : modes[0]) {
      if (entities.use(cell, mode).index == no_entity) continue;
      const auto [slot, sign] = entities.slot(cell, mode);
      is_hanging_[cell][mode] = slots.is_hanging(slot);
      for (const auto& [unknown, weight] : slots.unknowns_of(slot)) {
        if (listed_at[unknown] < first || listed_at[unknown] >= unknowns_.size()) {
          listed_at[unknown] = unknowns_.size();
          unknowns_.push_back(unknown);
          ends.push_back(0);
        }
        own.push_back(
            {sign * weight, unknown, static_cast<uint8_t>(mode), static_cast<uint16_t>(listed_at[unknown] - first)});
        ++ends[own.back().place + 1];
      }
    }
    for (size_t place = 1; place < ends.size(); ++place) ends[place] += ends[place - 1];
    terms_.resize(terms_.size() + own.size());
    for (const Term& term : own) terms_[first_terms_.back() + ends[term.place]++] = term;
    first_terms_.push_back(terms_.size());
    first_unknowns_.push_back(unknowns_.size());
  }
}

void PotentialSpace::assign(int cell, const Cube& coefficients, Potentials& potentials) const {
  for (const Term& term : terms_of(cell)) {
    if (!is_hanging_[cell][term.mode]) potentials[term.unknown] = term.weight * coefficients[term.mode];
  }
}

}  // namespace emnet
