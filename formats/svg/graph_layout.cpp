#include "formats/svg/graph_layout.hpp"

#include <numeric>

namespace emnet {
namespace {

using Vector = std::vector<double>;
using Distances = std::vector<Vector>;

/// Parts that no edge joins are held a little farther apart than any two nodes that are joined.
Distances graph_distances(int node_count, std::span<const std::pair<int, int>> edges) {
  std::vector<std::vector<int>> neighbours(node_count);
  for (const auto& [a, b] : edges) {
    neighbours[a].push_back(b);
    neighbours[b].push_back(a);
  }
  constexpr double unreached = -1;
  Distances distances(node_count, Vector(node_count, unreached));
  double largest = 0;
  for (int source = 0; source < node_count; ++source) {
    Vector& row = distances[source];
    row[source] = 0;
    std::vector<int> queue{source};
    for (size_t k = 0; k < queue.size(); ++k) {
      for (const int next : neighbours[queue[k]]) {
        if (row[next] != unreached) continue;
        row[next] = row[queue[k]] + 1;
        queue.push_back(next);
      }
    }
    largest = std::max(largest, row[queue.back()]);
  }
  for (Vector& row : distances) std::ranges::replace(row, unreached, largest + 1);
  return distances;
}

/// An irregular number between -0.5 and 0.5, the same on every run.
double scatter(size_t index, size_t axis) {
  const auto k = static_cast<double>(index + 1);
  return std::fmod(k * k * (axis == 0 ? 0.7548776662 : 0.5698402910), 1) - 0.5;
}

double inner(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void remove_part(const Vector& unit_vector, Vector& from) {
  const double part = inner(unit_vector, from);
  for (size_t i = 0; i < from.size(); ++i) from[i] -= part * unit_vector[i];
}

/// The two leading eigenvectors of the centred squared distances, by power iteration.
std::vector<Point> classical_scaling(const Distances& distances) {
  constexpr int iterations = 60;
  const size_t count = distances.size();
  std::vector<Vector> found{Vector(count, 1 / std::sqrt(count))};
  std::vector<Point> points(count);
  for (size_t axis = 0; axis < 2; ++axis) {
    Vector vector(count);
    for (size_t i = 0; i < count; ++i) vector[i] = scatter(i, axis);
    double eigenvalue = 0;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      Vector product(count);
      for (size_t i = 0; i < count; ++i) {
        for (size_t j = 0; j < count; ++j) product[i] -= distances[i][j] * distances[i][j] * vector[j] / 2;
      }
      for (const Vector& known : found) remove_part(known, product);
      eigenvalue = std::sqrt(inner(product, product));
      if (eigenvalue < 1e-9) break;
      for (size_t i = 0; i < count; ++i) vector[i] = product[i] / eigenvalue;
    }
    // The scatter parts the nodes that have the same neighbours.
    for (size_t i = 0; i < count; ++i)
      (axis == 0 ? points[i].x : points[i].y) = std::sqrt(eigenvalue) * vector[i] + 1e-3 * scatter(i, axis);
    found.push_back(vector);
  }
  return points;
}

/// Moves each node to where the others would have it. Returns the largest move.
double reduce_stress(const Distances& distances, std::vector<Point>& points) {
  double largest = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    Point sum;
    double weights = 0;
    for (size_t j = 0; j < points.size(); ++j) {
      const Point apart = points[i] - points[j];
      if (apart == Point{}) continue;
      const double weight = 1 / (distances[i][j] * distances[i][j]);
      sum += weight * (points[j] + distances[i][j] * unit(apart));
      weights += weight;
    }
    if (weights == 0) continue;
    largest = std::max(largest, length(sum / weights - points[i]));
    points[i] = sum / weights;
  }
  return largest;
}

}  // namespace

std::vector<Point> lay_out_graph(int node_count, std::span<const std::pair<int, int>> edges) {
  if (node_count < 2) return std::vector<Point>(node_count);
  const Distances distances = graph_distances(node_count, edges);
  std::vector<Point> points = classical_scaling(distances);
  const int most_rounds = std::clamp(100'000'000 / node_count / node_count, 30, 500);
  for (int round = 0; round < most_rounds; ++round) {
    if (reduce_stress(distances, points) < 1e-4) break;
  }
  return points;
}

}  // namespace emnet
