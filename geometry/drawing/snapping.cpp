#include "geometry/drawing/snapping.hpp"

#include <array>
#include <map>
#include <numeric>

#include "base/core/constants.hpp"
#include "base/core/disjoint_sets.hpp"

namespace emnet {
namespace {

class Snapper {
 public:
  Snapper(std::vector<Sketch>& sketches, const Sides& sides, const SnapRules& rules)
      : sketches_(sketches), sides_(sides), rules_(rules), sets_(sides.size()), knots_(sides.size()) {
    for (int side = 0; side < sides.size(); ++side) {
      curves_.push_back(sides[side].curve);
      knots_[side] = {{side}, {side, sides[side].previous}};
      roundings_.push_back(sides.is_circle(side) ? fixed : sketches[sides[side].region].rounding);
    }
    for (const auto& gap : rules.kept_gaps) roundings_[gap.first] = fixed;
  }

  std::vector<Joint> run(std::vector<Sides::Approach> approaches) {
    match_circles(approaches);
    std::erase_if(approaches, [](const Sides::Approach& approach) { return !approach.is_corner; });
    tie_corners(approaches);
    tie_to_sides(approaches);
    for (Knot& knot : knots_) place(knot);
    cut_into_pieces();
    match_pieces();
    redraw();
    return std::move(joints_);
  }

 private:
  /// In place of a rounding: a circle, or the face of a kept gap, moves for nothing else.
  static constexpr double fixed = -1;

  /// Corners that become one point.
  struct Knot {
    std::vector<int> corners;  // empty once it is part of another knot
    std::vector<int> sides;    // all that end at it or pass through it
    std::vector<int> passing;  // those that pass through it
    Point at;
  };

  /// From a corner to another, or to a side.
  struct Link {
    int corner, other;
    double length;
  };

  /// A part of a side, between two knots.
  struct Piece {
    int side, from, to;
    double sweep;
    double middle;  // the side's parameter there
  };

  double reach(int side, int other) const { return rules_.reach(sides_[side].region, sides_[other].region); }
  bool stay_apart(int side, int other) const { return rules_.kept_gaps.contains({side, other}); }
  double rounding_of_corner(int corner) const {
    return std::min(roundings_[corner], roundings_[sides_[corner].previous]);
  }

  bool is_between_ends(int side, double t) const {
    return std::min(t, 1 - t) * curves_[side].length() > rules_.round_off;
  }

  bool would_close_gap(const Knot& knot, int side) const {
    return std::ranges::any_of(knot.sides, [&](int own) { return stay_apart(own, side); });
  }

  void note(int side, int other, double width) {
    if (width > rules_.round_off) joints_.push_back({sides_[side].region, sides_[other].region, width});
  }

  /// A circle has no corner to move, and so becomes the earlier circle that it nearly is.
  void match_circles(const std::vector<Sides::Approach>& approaches) {
    std::set<std::pair<int, int>> pairs;
    for (const Sides::Approach& approach : approaches) {
      if (sides_.is_circle(approach.own) && sides_.is_circle(approach.other) && approach.own > approach.other)
        pairs.emplace(approach.own, approach.other);
    }
    for (const auto& [later, earlier] : pairs) {
      Curve& circle = curves_[later];
      const Curve& model = curves_[earlier];
      const double apart = length(circle.centre - model.centre) + std::abs(circle.radius() - model.radius());
      if (apart > reach(later, earlier) || stay_apart(later, earlier)) continue;
      note(later, earlier, apart);
      circle = {model.a, model.b, model.centre, circle.sweep};
    }
  }

  /// Sorts links, the shortest first. A corner that is torn between two equally near partners takes neither, since a
  /// choice would break a symmetry.
  template <class Excludes>
  std::set<std::pair<int, int>> sort_and_find_torn(std::vector<Link>& links, Excludes exclude_each_other) const {
    std::set<std::pair<int, int>> torn;
    std::ranges::sort(links, {}, [](const Link& link) { return std::pair{link.corner, link.length}; });
    for (auto link = links.begin(); link != links.end(); ++link) {
      if (link->length <= rules_.round_off) continue;
      for (auto rival = link + 1; rival != links.end() && rival->corner == link->corner; ++rival) {
        if (rival->length > link->length + rules_.round_off) break;
        if (exclude_each_other(link->other, rival->other))
          torn.insert({{link->corner, link->other}, {link->corner, rival->other}});
      }
    }
    // Links that are equally long keep the order of their regions, which is the same in each repeat.
    std::ranges::sort(links, {}, &Link::length);
    for (auto first = links.begin(); first != links.end();) {
      const double longest = first->length + rules_.round_off;
      const auto last = std::find_if(first, links.end(), [&](const Link& link) { return link.length > longest; });
      std::ranges::sort(first, last, {}, [](const Link& link) { return std::pair{link.corner, link.other}; });
      first = last;
    }
    return torn;
  }

  /// Every two corners of a knot are within reach, so that no chain of them draws a side together.
  void tie_corners(const std::vector<Sides::Approach>& approaches) {
    std::vector<Link> links;
    for (const Sides::Approach& approach : approaches) {
      if (sides_.is_circle(approach.other)) continue;
      const double apart = length(approach.at - curves_[approach.other].a);
      if (apart <= reach(approach.own, approach.other)) links.push_back({approach.own, approach.other, apart});
    }
    const auto torn = sort_and_find_torn(links, [&](int a, int b) { return !may_tie(knots_[a], knots_[b]); });
    for (const auto& [corner, other, apart] : links) {
      if (torn.contains({corner, other}) || torn.contains({other, corner})) continue;
      Knot& kept = knots_[std::min(sets_.find(corner), sets_.find(other))];
      Knot& absorbed = knots_[std::max(sets_.find(corner), sets_.find(other))];
      if (&kept == &absorbed || (apart > rules_.round_off && !may_tie(kept, absorbed))) continue;
      sets_.join(corner, other);
      kept.corners.insert(kept.corners.end(), absorbed.corners.begin(), absorbed.corners.end());
      kept.sides.insert(kept.sides.end(), absorbed.sides.begin(), absorbed.sides.end());
      absorbed = {};
      note(corner, other, apart);
    }
  }

  bool may_tie(const Knot& first, const Knot& second) const {
    for (const int corner : first.corners) {
      for (const int other : second.corners) {
        if (length(curves_[corner].a - curves_[other].a) > reach(corner, other)) return false;
      }
    }
    return std::ranges::none_of(second.sides, [&](int side) { return would_close_gap(first, side); });
  }

  void tie_to_sides(const std::vector<Sides::Approach>& approaches) {
    std::vector<Link> links;
    for (const Sides::Approach& approach : approaches) {
      const double t = curves_[approach.other].parameter_of(approach.at);
      if (sides_.is_circle(approach.other) || is_between_ends(approach.other, t))
        links.push_back({sets_.find(approach.own), approach.other, approach.distance});
    }
    const auto torn = sort_and_find_torn(links, [&](int a, int b) { return stay_apart(a, b); });
    for (const auto& [corner, side, apart] : links) {
      Knot& knot = knots_[corner];
      if (torn.contains({corner, side}) || std::ranges::count(knot.sides, side) > 0) continue;
      // Led to a knot beyond a kept gap, a side would cross the face of that gap at its own end.
      const std::array bent{side, sides_[side].previous, sides_[side].next};
      if (apart > rules_.round_off && std::ranges::any_of(bent, [&](int near) { return would_close_gap(knot, near); }))
        continue;
      knot.sides.push_back(side);
      knot.passing.push_back(side);
      note(corner, side, apart);
    }
  }

  /// At the mean of its most exact corners, and from there onto the sides that are more exact still.
  void place(Knot& knot) const {
    if (knot.corners.empty()) return;
    double least = std::numeric_limits<double>::infinity();
    for (const int corner : knot.corners) least = std::min(least, rounding_of_corner(corner));
    int count = 0;
    for (const int corner : knot.corners) {
      if (rounding_of_corner(corner) > least) continue;
      knot.at += curves_[corner].a;
      ++count;
    }
    knot.at = knot.at / count;

    std::vector<int> firm = knot.passing;
    std::erase_if(firm, [&](int side) { return roundings_[side] >= least; });
    if (!firm.empty()) knot.at = place_on(firm, knot.at, reach(knot.corners[0], firm[0]));
  }

  /// The mean of the points near `p` where the sides cross, or else of the points on them that are nearest to it.
  Point place_on(const std::vector<int>& firm, Point p, double within) const {
    std::vector<Point> points;
    for (size_t k = 1; k < firm.size(); ++k) {
      for (size_t j = 0; j < k; ++j) {
        std::ranges::copy_if(crossings(curves_[firm[j]], curves_[firm[k]], rules_.round_off),
                             std::back_inserter(points),
                             [&](Point crossing) { return length(crossing - p) <= within; });
      }
    }
    if (points.empty()) {
      for (const int side : firm) points.push_back(curves_[side].at(curves_[side].parameter_of(p)));
    }
    return std::accumulate(points.begin(), points.end(), Point{}) / static_cast<double>(points.size());
  }

  void cut_into_pieces() {
    std::vector<std::vector<std::pair<double, int>>> stops(sides_.size());
    for (int knot = 0; knot < sides_.size(); ++knot) {
      for (const int side : knots_[knot].passing)
        stops[side].emplace_back(curves_[side].parameter_of(knots_[knot].at), knot);
    }
    for (int side = 0; side < sides_.size(); ++side) {
      std::vector<std::pair<double, int>>& own = stops[side];
      std::ranges::sort(own);
      if (!sides_.is_circle(side)) {
        std::erase_if(own, [&](const auto& stop) { return !is_between_ends(side, stop.first); });
        own.insert(own.begin(), {0, sets_.find(side)});
        own.emplace_back(1, sets_.find(sides_[side].next));
      } else if (own.size() > 1) {
        own.emplace_back(own[0].first + 1, own[0].second);
      }
      for (size_t k = 0; k + 1 < own.size(); ++k) {
        const Interval along{own[k].first, own[k + 1].first};
        pieces_.push_back(
            {side, own[k].second, own[k + 1].second, curves_[side].sweep * along.width(), along.middle()});
      }
    }
  }

  /// Pieces between the same two knots take the mean sweep of the most exact among them.
  void match_pieces() {
    std::map<std::pair<int, int>, std::vector<Piece*>> between;
    for (Piece& piece : pieces_) {
      if (piece.from != piece.to) between[std::minmax(piece.from, piece.to)].push_back(&piece);
    }
    for (auto& entry : between) {
      std::vector<Piece*>& waiting = entry.second;
      std::ranges::stable_sort(waiting, {}, [&](const Piece* piece) { return roundings_[piece->side]; });
      while (waiting.size() > 1) match_first_of(waiting);
    }
  }

  /// Takes the first piece and those that run with it off the list.
  void match_first_of(std::vector<Piece*>& waiting) {
    const Piece first = *waiting[0];
    const auto sense = [&](const Piece* piece) { return piece->from == first.from ? 1 : -1; };
    const double chord = length(knots_[first.to].at - knots_[first.from].at);
    const auto apart = [&](const Piece* piece) {
      return chord / 2 * std::abs(std::tan(sense(piece) * piece->sweep / 4) - std::tan(first.sweep / 4));
    };
    const auto rest = std::stable_partition(waiting.begin() + 1, waiting.end(), [&](const Piece* piece) {
      return apart(piece) <= reach(first.side, piece->side) && !stay_apart(first.side, piece->side);
    });
    const std::span twins(waiting.begin(), rest);
    double sum = 0;
    int count = 0;
    for (const Piece* piece : twins) {
      note(first.side, piece->side, apart(piece));
      if (roundings_[piece->side] > roundings_[first.side]) continue;
      sum += sense(piece) * piece->sweep;
      ++count;
    }
    for (Piece* piece : twins) piece->sweep = sense(piece) * sum / count;
    waiting.erase(waiting.begin(), rest);
  }

  void draw(const Piece& piece, std::vector<Curve>& chain) const {
    const Point from = knots_[piece.from].at;
    const Point to = knots_[piece.to].at;
    if (std::abs(piece.sweep) > 1.5 * pi) {
      // The ends of an arc that is nearly a circle say little of its radius.
      const Point middle = curves_[piece.side].at(piece.middle);
      chain.push_back(Curve::arc_between(from, middle, piece.sweep / 2));
      chain.push_back(Curve::arc_between(middle, to, piece.sweep / 2));
    } else if (from != to) {
      chain.push_back(Curve::arc_between(from, to, piece.sweep));
    }
  }

  bool follows(const std::vector<Curve>& chain, const Curve& whole) const {
    const auto lies_on_it = [&](const Curve& part) {
      return std::max(whole.distance_to(part.a), whole.distance_to(part.at(0.5))) <= rules_.round_off;
    };
    return !chain.empty() && std::ranges::all_of(chain, lies_on_it) &&
           std::max(length(chain.front().a - whole.a), length(chain.back().b - whole.b)) <= rules_.round_off;
  }

  /// A side that has not moved stays whole.
  void redraw() {
    for (Sketch& sketch : sketches_) sketch.curves.clear();
    auto piece = pieces_.begin();
    for (int side = 0; side < sides_.size(); ++side) {
      std::vector<Curve> chain;
      for (; piece != pieces_.end() && piece->side == side; ++piece) draw(*piece, chain);
      const Curve& whole = curves_[side];
      if (sides_.is_circle(side)) {
        chain = {whole};
      } else if (follows(chain, whole)) {
        // Its ends must still be its neighbours' to the last bit, or a ray could pass between them.
        chain = {Curve{chain.front().a, chain.back().b, whole.centre, whole.sweep}};
      }
      std::ranges::copy(chain, std::back_inserter(sketches_[sides_[side].region].curves));
    }
  }

  std::vector<Sketch>& sketches_;
  const Sides& sides_;
  const SnapRules& rules_;
  std::vector<Curve> curves_;      // for each side
  std::vector<double> roundings_;  // likewise
  DisjointSets sets_;              // of corners
  std::vector<Knot> knots_;        // by the first corner of each set
  std::vector<Piece> pieces_;      // in the order of their sides
  std::vector<Joint> joints_;
};

}  // namespace

std::vector<Joint> snap(std::vector<Sketch>& sketches, const Sides& sides, std::vector<Sides::Approach> approaches,
                        const SnapRules& rules) {
  return Snapper(sketches, sides, rules).run(std::move(approaches));
}

}  // namespace emnet
