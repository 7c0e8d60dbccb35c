#include "geometry/drawing/layout.hpp"

#include <map>

#include "base/core/disjoint_sets.hpp"

namespace emnet {
namespace {

constexpr int none = -1;

/// An area that is added up from its borders.
struct Patch {
  double area = 0, perimeter = 0;

  void add(double swept_area, double length) {
    area += swept_area;
    perimeter += length;
  }

  /// Rounding leaves strips that are thinner than this share of a region's smaller extent.
  bool is_more_than_sliver_of(const Region& region) const {
    constexpr double sliver = 1e-3;
    const Box& box = region.outline.box();
    return 2 * area > sliver * std::min(box.x.width(), box.y.width()) * perimeter;
  }
};

void find_overlaps(const Drawing& drawing, const Painting& painting, Layout& layout) {
  struct Overlap {
    Patch whole, direct;
  };
  std::map<std::pair<int, int>, Overlap> overlaps;
  std::map<int, std::array<Patch, 2>> sources;  // outside iron, and in it
  for (const auto& [layers, swept_area, length] : painting.layer_borders) {
    if (drawing.regions[layers.top].is_source()) sources[layers.top][layers.on_iron ? 1 : 0].add(swept_area, length);
    if (layers.below == no_region) continue;
    Overlap& overlap = overlaps[{layers.top, layers.below}];
    overlap.whole.add(swept_area, length);
    if (layers.is_direct) overlap.direct.add(swept_area, length);
  }
  for (const auto& [regions, overlap] : overlaps) {
    const Region& upper = drawing.regions[regions.first];
    const Region& lower = drawing.regions[regions.second];
    const auto counts = [&](const Patch& patch) {
      return patch.is_more_than_sliver_of(upper) || patch.is_more_than_sliver_of(lower);
    };
    if (!counts(overlap.whole)) continue;
    const bool is_nested = overlap.whole.area > 0.999 * painting.visible_areas[regions.first] ||
                           painting.visible_areas[regions.second] == 0;
    layout.overlaps.push_back({regions.first, regions.second, counts(overlap.direct), is_nested});
  }
  for (const auto& [index, patches] : sources) {
    const Region& region = drawing.regions[index];
    layout.sources.push_back(
        {index, patches[1].is_more_than_sliver_of(region), patches[0].is_more_than_sliver_of(region)});
  }
}

/// The connected pieces of iron. The edges that iron touches fall into connected sets: one round each piece, which
/// encloses a positive area, and others within the pieces.
class IronPieces {
 public:
  IronPieces(const Drawing& drawing, const Painting& painting)
      : drawing_(drawing), painting_(painting), sets_(painting.vertices.size()), patches_(painting.vertices.size()) {
    for (const Painting::Edge& edge : painting.edges) {
      if (is_iron(edge.left) || is_iron(edge.right)) sets_.join(edge.from, edge.to);
    }
    for (const Painting::Edge& edge : painting.edges) {
      if (is_iron(edge.left) == is_iron(edge.right)) continue;
      const double area = edge.curve.swept_area(drawing.box.centre());
      patches_[sets_.find(edge.from)].add(is_iron(edge.left) ? area : -area, edge.curve.length());
    }
    for (int set = 0; set < std::ssize(patches_); ++set) {
      if (patches_[set].area > 0) outer_sets_.push_back(set);
    }
  }

  std::vector<Layout::Iron> by_region() {
    std::vector<std::pair<int, int>> found;  // regions and pieces
    for (const Painting::Edge& edge : painting_.edges) {
      for (const int region : {edge.left, edge.right}) {
        if (is_iron(region)) found.emplace_back(region, piece_at(edge.from));
      }
    }
    std::ranges::sort(found);
    found.erase(std::unique(found.begin(), found.end()), found.end());
    std::vector<Layout::Iron> irons;
    for (const auto& [region, piece] : found) {
      if (piece == none || !patch_of(piece).is_more_than_sliver_of(drawing_.regions[region])) continue;
      if (irons.empty() || irons.back().region != region) irons.push_back({region});
      irons.back().pieces.push_back(piece);
    }
    for (Layout::Iron& iron : irons) {
      if (iron.pieces.size() > 1) describe_cut(iron);
    }
    return irons;
  }

 private:
  bool is_iron(int region) const { return drawing_.region(region).is_iron(); }
  const Patch& patch_of(int piece) const { return patches_[outer_sets_[piece]]; }

  int piece_at(int vertex) {
    const int set = sets_.find(vertex);
    if (patches_[set].area > 0)
      return static_cast<int>(std::ranges::lower_bound(outer_sets_, set) - outer_sets_.begin());
    if (outer_sets_.size() == 1) return 0;
    const auto [entry, is_new] = piece_round_.try_emplace(set, none);
    if (is_new) entry->second = innermost_piece_round(painting_.vertices[set]);
    return entry->second;
  }

  int innermost_piece_round(Point p) {
    if (outlines_.empty()) {
      std::vector<std::vector<Curve>> loops(outer_sets_.size());
      for (const Painting::Edge& edge : painting_.edges) {
        if (is_iron(edge.left) == is_iron(edge.right) || patches_[sets_.find(edge.from)].area <= 0) continue;
        loops[piece_at(edge.from)].push_back(edge.curve);
      }
      for (const std::vector<Curve>& loop : loops) outlines_.emplace_back(loop);
    }
    int found = none;
    for (int piece = 0; piece < std::ssize(outlines_); ++piece) {
      if (outlines_[piece].contains(p) && (found == none || patch_of(piece).area < patch_of(found).area)) found = piece;
    }
    return found;
  }

  void describe_cut(Layout::Iron& iron) {
    std::vector<int> by_size = iron.pieces;
    std::ranges::stable_sort(by_size, {}, [&](int piece) { return patch_of(piece).area; });
    iron.has_main_piece = patch_of(by_size.back()).area > 2 * patch_of(by_size[by_size.size() - 2]).area;
    for (const Painting::Edge& edge : painting_.edges) {
      const auto [earlier, later] = std::minmax(edge.left, edge.right);
      if (earlier == iron.region && !is_iron(later) && piece_at(edge.from) == by_size[0]) iron.cutters.push_back(later);
    }
    std::ranges::sort(iron.cutters);
    iron.cutters.erase(std::unique(iron.cutters.begin(), iron.cutters.end()), iron.cutters.end());
  }

  const Drawing& drawing_;
  const Painting& painting_;
  DisjointSets sets_;               // of vertices
  std::vector<Patch> patches_;      // by the first vertex of each set
  std::vector<int> outer_sets_;     // for each piece, rising
  std::map<int, int> piece_round_;  // for the other sets
  std::vector<Outline> outlines_;   // for each piece, once they are needed
};

}  // namespace

Layout layout_of(const Drawing& drawing, const Painting& painting) {
  Layout layout;
  find_overlaps(drawing, painting, layout);
  layout.irons = IronPieces(drawing, painting).by_region();
  return layout;
}

}  // namespace emnet
