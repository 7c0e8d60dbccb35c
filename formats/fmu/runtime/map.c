#include "map.h"

#include <math.h>

/// The weights of the four entries around a point on one axis, and their first two derivatives.
typedef struct {
  double value[4], slope[4], curvature[4];
} Weights;

size_t emnet_map_size(const EmnetMapHead* head) {
  if (head->axis_count > emnet_most_axes || head->coil_count < 1 || head->coil_count > head->axis_count) return 0;
  double breakpoints = 0;
  double entries = 1;
  for (size_t axis = 0; axis < head->axis_count; ++axis) {
    if (head->axes[axis].count < 2) return 0;
    breakpoints += head->axes[axis].count;
    entries *= 2.0 * head->axes[axis].count;
  }
  return entries < 1e8 ? (size_t)(breakpoints + entries) : 0;
}

void emnet_map_attach(EmnetMap* map, const double* numbers) {
  size_t stride = 1;
  for (size_t axis = 0; axis < map->head.axis_count; ++axis) {
    map->breakpoints[axis] = numbers;
    map->strides[axis] = stride;
    numbers += map->head.axes[axis].count;
    stride *= 2 * (size_t)map->head.axes[axis].count;
  }
  map->table = numbers;
}

/// Returns the cell, which starts at the breakpoint of that index.
static size_t weigh(const EmnetMap* map, size_t axis, double x, Weights* weights) {
  const double* at = map->breakpoints[axis];
  size_t low = 0;
  size_t high = map->head.axes[axis].count - 1;
  if (map->head.axes[axis].periodic) x -= (at[high] - at[0]) * floor((x - at[0]) / (at[high] - at[0]));
  const double inside = x < at[0] ? at[0] : x > at[high] ? at[high] : x;
  while (high - low > 1) {
    const size_t middle = (low + high) / 2;
    if (inside < at[middle]) {
      high = middle;
    } else {
      low = middle;
    }
  }

  const double h = at[high] - at[low];
  const double per_h = 1 / h;
  const double t = (inside - at[low]) * per_h;
  const double s = 1 - t;
  const double rise = 6 * s * t * per_h;
  const double bend = 6 * (s - t) * per_h * per_h;
  *weights = (Weights){{s * s * (1 + 2 * t), h * t * s * s, t * t * (1 + 2 * s), -h * t * t * s},
                       {-rise, s * (1 - 3 * t), rise, t * (1 - 3 * s)},
                       {-bend, (6 * t - 4) * per_h, bend, (6 * t - 2) * per_h}};

  const double beyond = x - inside;
  for (size_t k = 0; k < 4 && beyond != 0; ++k) {
    if (axis >= map->head.coil_count) weights->curvature[k] = 0;
    weights->value[k] += beyond * (weights->slope[k] + 0.5 * beyond * weights->curvature[k]);
    weights->slope[k] += beyond * weights->curvature[k];
  }
  return low;
}

static inline double dot(const double* a, const double* b) {
  return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
}

/// Sums over one axis. `inner` has four entries for each term of a jet in the axes before it, and every `gap`th double
/// of `terms` gets a term of the jet that has this axis too.
static inline void contract(size_t axis, const Weights* weights, const double* inner, double* terms, size_t gap) {
  const size_t first = emnet_slope_term(axis);
  for (size_t term = 0; term < first; ++term) terms[gap * term] = dot(weights->value, inner + 4 * term);
  terms[gap * first] = dot(weights->slope, inner);
  for (size_t b = 0; b < axis; ++b) terms[gap * (first + 1 + b)] = dot(weights->slope, inner + 4 * emnet_slope_term(b));
  terms[gap * (first + 1 + axis)] = dot(weights->curvature, inner);
}

// A function for each number of axes, so that the compiler knows the length of every loop.

static inline void sum_two(const EmnetMap* map, const Weights* weights, const double* cell, double* terms, size_t gap) {
  double inner[4 * 3];
  for (size_t k = 0; k < 4; ++k) contract(0, weights, cell + k * map->strides[1], inner + k, 4);
  contract(1, weights + 1, inner, terms, gap);
}

static void sum_three(const EmnetMap* map, const Weights* weights, const double* cell, double* terms, size_t gap) {
  double inner[4 * 6];
  for (size_t k = 0; k < 4; ++k) sum_two(map, weights, cell + k * map->strides[2], inner + k, 4);
  contract(2, weights + 2, inner, terms, gap);
}

static void sum_four(const EmnetMap* map, const Weights* weights, const double* cell, double* terms) {
  double inner[4 * 10];
  for (size_t k = 0; k < 4; ++k) sum_three(map, weights, cell + k * map->strides[3], inner + k, 4);
  contract(3, weights + 3, inner, terms, 1);
}

void emnet_map_evaluate(const EmnetMap* map, const double* point, EmnetJet* jet) {
  const size_t axes = map->head.axis_count;
  Weights weights[emnet_most_axes];
  const double* cell = map->table;
  for (size_t axis = 0; axis < axes; ++axis) {
    cell += 2 * map->strides[axis] * weigh(map, axis, point[axis], weights + axis);
  }
  if (axes == 1) contract(0, weights, cell, jet->terms, 1);
  if (axes == 2) sum_two(map, weights, cell, jet->terms, 1);
  if (axes == 3) sum_three(map, weights, cell, jet->terms, 1);
  if (axes == 4) sum_four(map, weights, cell, jet->terms);
}

int emnet_map_axis_left(const EmnetMap* map, const double* point) {
  int farthest = -1;
  double most = 1e-4;  // of the range; a current that decays to an edge passes it by the integration's error
  for (size_t axis = 0; axis < map->head.axis_count; ++axis) {
    const double first = map->breakpoints[axis][0];
    const double last = map->breakpoints[axis][map->head.axes[axis].count - 1];
    const double beyond = point[axis] < first ? first - point[axis] : point[axis] - last;
    if (map->head.axes[axis].periodic || beyond <= most * (last - first)) continue;
    most = beyond / (last - first);
    farthest = (int)axis;
  }
  return farthest;
}

int emnet_solve_inductance(const EmnetJet* jet, size_t coils, const double* added, double* b) {
  double matrix[emnet_most_axes][emnet_most_axes];
  for (size_t row = 0; row < coils; ++row) {
    for (size_t column = 0; column < coils; ++column)
      matrix[row][column] = jet->terms[emnet_curvature_term(row, column)];
    matrix[row][row] += added[row];
    for (size_t above = 0; above < row; ++above) {
      const double factor = matrix[row][above] / matrix[above][above];
      for (size_t column = above + 1; column < coils; ++column) matrix[row][column] -= factor * matrix[above][column];
      b[row] -= factor * b[above];
    }
    // Coils with no leakage between them leave a pivot of mere rounding.
    if (!(matrix[row][row] > 1e-9 * fabs(jet->terms[emnet_curvature_term(row, row)]))) return 0;
  }
  for (size_t row = coils; row-- > 0;) {
    for (size_t column = row + 1; column < coils; ++column) b[row] -= matrix[row][column] * b[column];
    b[row] /= matrix[row][row];
  }
  return 1;
}
