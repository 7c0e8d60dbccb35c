#include "formats/svg/contours.hpp"

#include "geometry/drawing/curve.hpp"

namespace emnet {
namespace {

std::pair<int, int> side_between(int a, int b) { return {std::min(a, b), std::max(a, b)}; }

}  // namespace

Contours::Contours(const Facets& facets, std::span<const double> values) : facets_(facets), values_(values) {
  std::vector<std::pair<int, int>> sides;
  for (const std::array<int, 3>& triangle : facets.triangles) {
    for (int k = 0; k < 3; ++k) sides.emplace_back(triangle[k], triangle[(k + 1) % 3]);
  }
  std::ranges::sort(sides);
  for (const auto& [from, to] : sides) {
    if (!std::ranges::binary_search(sides, std::pair(to, from))) rim_.emplace_back(from, to);
  }
}

/// Each has the higher values on the side where a triangle's sides have its inside.
std::vector<Contours::Piece> Contours::pieces_at(double level) const {
  std::vector<Piece> pieces;
  for (const std::array<int, 3>& triangle : facets_.triangles) {
    Piece piece;
    for (int k = 0; k < 3; ++k) {
      const int from = triangle[k];
      const int to = triangle[(k + 1) % 3];
      const bool starts_above = values_[from] >= level;
      if (starts_above != (values_[to] >= level)) (starts_above ? piece.first : piece.second) = side_between(from, to);
    }
    if (piece.first != piece.second) pieces.push_back(piece);
  }
  return pieces;
}

std::vector<Polyline> Contours::joined(std::vector<Piece> pieces, double level) const {
  const auto position = [&](const Place& place) {
    const auto [a, b] = place;
    const double share = a == b ? 0 : (level - values_[a]) / (values_[b] - values_[a]);
    return facets_.points[a] + share * (facets_.points[b] - facets_.points[a]);
  };
  std::ranges::sort(pieces);
  std::vector<bool> used(pieces.size());
  const auto unused_from = [&](const Place& place) {
    size_t k = std::ranges::lower_bound(pieces, place, {}, &Piece::first) - pieces.begin();
    while (k < pieces.size() && pieces[k].first == place && used[k]) ++k;
    return k < pieces.size() && pieces[k].first == place ? k : pieces.size();
  };
  std::vector<bool> is_continuation(pieces.size() + 1);
  for (const Piece& piece : pieces) is_continuation[unused_from(piece.second)] = true;

  std::vector<Polyline> lines;
  for (const bool open_only : {true, false}) {
    for (size_t first = 0; first < pieces.size(); ++first) {
      if (used[first] || (open_only && is_continuation[first])) continue;
      Polyline& line = lines.emplace_back(1, position(pieces[first].first));
      for (size_t k = first; k < pieces.size(); k = unused_from(pieces[k].second)) {
        used[k] = true;
        line.push_back(position(pieces[k].second));
      }
    }
  }
  return lines;
}

std::vector<Polyline> Contours::lines_at(double level) const { return joined(pieces_at(level), level); }

std::vector<Polyline> Contours::loops_above(double level) const {
  std::vector<Piece> pieces = pieces_at(level);
  for (const auto& [from, to] : rim_) {
    const Place crossing = side_between(from, to);
    const Place start = values_[from] >= level ? Place{from, from} : crossing;
    const Place end = values_[to] >= level ? Place{to, to} : crossing;
    if (start != end) pieces.emplace_back(start, end);
  }
  return joined(std::move(pieces), level);
}

Polyline simplified(const Polyline& line, double tolerance) {
  if (line.size() < 3) return line;
  Polyline kept{line.front()};
  std::vector<size_t> ends{line.size() - 1};
  for (size_t start = 0; !ends.empty();) {
    const Curve chord{line[start], line[ends.back()]};
    size_t farthest = start;
    double largest = tolerance;
    for (size_t k = start + 1; k < ends.back(); ++k) {
      const double distance = chord.a == chord.b ? length(line[k] - chord.a) : chord.distance_to(line[k]);
      if (distance <= largest) continue;
      largest = distance;
      farthest = k;
    }
    if (farthest != start) {
      ends.push_back(farthest);
      continue;
    }
    start = ends.back();
    ends.pop_back();
    kept.push_back(line[start]);
  }
  return kept;
}

}  // namespace emnet
