#include "coils.h"

#include <math.h>
#include <string.h>

static double range_of(const EmnetMap* map, size_t axis) {
  return map->breakpoints[axis][map->head.axes[axis].count - 1] - map->breakpoints[axis][0];
}

/// The largest of these currents, each as a share of its range. It is NaN if any is.
static double share_of_range(const EmnetMap* map, const double* currents) {
  double largest = 0;
  for (size_t c = 0; c < map->head.coil_count; ++c) {
    const double share = fabs(currents[c]) / range_of(map, c);
    if (share > largest || isnan(share)) largest = share;
  }
  return largest;
}

/// Fills `residual` for `find_currents`, and returns a norm of it in J.
static double find_residual(const EmnetMap* map, const EmnetCoils* coils, const double* added, const double* target,
                            double* residual) {
  double norm = 0;
  for (size_t c = 0; c < map->head.coil_count; ++c) {
    residual[c] = target[c] - coils->jet.terms[emnet_slope_term(c)] - added[c] * coils->point[c];
    norm += fabs(residual[c]) * range_of(map, c);
  }
  return norm;
}

/// A change of the currents so small that the slopes follow it along their tangents.
static void nudge(const EmnetMap* map, EmnetCoils* coils, const double* change) {
  for (size_t c = 0; c < map->head.coil_count; ++c) {
    coils->point[c] += change[c];
    for (size_t axis = 0; axis < map->head.axis_count; ++axis) {
      coils->jet.terms[emnet_slope_term(axis)] += coils->jet.terms[emnet_curvature_term(axis, c)] * change[c];
    }
  }
}

/// Solves linkage(i) + added * i = target by Newton's method with backtracking, from the point and its jet.
static int find_currents(const EmnetMap* map, EmnetCoils* coils, const double* added, const double* target) {
  const size_t count = map->head.coil_count;
  double change[emnet_most_axes];
  double norm = find_residual(map, coils, added, target, change);
  for (int iteration = 0; iteration < 100; ++iteration) {
    if (!emnet_solve_inductance(&coils->jet, count, added, change)) return 0;
    const int is_small = share_of_range(map, change) < 0.1 * coils->tolerance;
    if (is_small && iteration > 0) {  // never at once, or a slow ramp would stay on one tangent
      nudge(map, coils, change);
      return 1;
    }
    double from[emnet_most_axes];
    double residual[emnet_most_axes];
    memcpy(from, coils->point, sizeof from);
    const double norm_before = norm;
    for (double share = 1;; share /= 2) {
      if (share < 1e-9) return 0;
      for (size_t c = 0; c < count; ++c) coils->point[c] = from[c] + share * change[c];
      emnet_map_evaluate(map, coils->point, &coils->jet);
      norm = find_residual(map, coils, added, target, residual);
      if (is_small || norm < (1 - 0.1 * share) * norm_before) break;
    }
    for (size_t c = 0; c < count; ++c) change[c] = residual[c];
  }
  return 0;
}

int emnet_coils_start(const EmnetMap* map, EmnetCoils* coils) {
  emnet_map_evaluate(map, coils->point, &coils->jet);
  for (size_t c = 0; c < map->head.coil_count; ++c) coils->linkage[c] = coils->jet.terms[emnet_slope_term(c)];
  return isfinite(coils->jet.terms[0]);
}

int emnet_coils_move(const EmnetMap* map, EmnetCoils* coils) {
  const double nothing[emnet_most_axes] = {0};
  emnet_map_evaluate(map, coils->point, &coils->jet);
  return find_currents(map, coils, nothing, coils->linkage);
}

static void find_rates(size_t count, const EmnetCoils* coils, double* rates) {
  for (size_t c = 0; c < count; ++c) rates[c] = coils->voltage[c] - coils->resistance[c] * coils->point[c];
}

/// One step of TR-BDF2, which is L-stable and of second order, with its embedded estimate of the error (Hosea and
/// Shampine, 1996). Returns that as a share of the tolerance, or infinity if the step fails.
static double try_step(const EmnetMap* map, EmnetCoils* coils, double h) {
  const double outer = sqrt(2.0) / 4;
  const double diagonal = 1 - 2 * outer;
  const size_t count = map->head.coil_count;
  double rates[3][emnet_most_axes];
  double added[emnet_most_axes] = {0};
  double target[emnet_most_axes] = {0};

  find_rates(count, coils, rates[0]);
  for (size_t c = 0; c < count; ++c) {
    added[c] = h * diagonal * coils->resistance[c];
    target[c] = coils->linkage[c] + h * diagonal * (rates[0][c] + coils->voltage[c]);
  }
  if (!find_currents(map, coils, added, target)) return INFINITY;

  find_rates(count, coils, rates[1]);
  for (size_t c = 0; c < count; ++c) {
    target[c] = coils->linkage[c] + h * (outer * (rates[0][c] + rates[1][c]) + diagonal * coils->voltage[c]);
  }
  if (!find_currents(map, coils, added, target)) return INFINITY;

  find_rates(count, coils, rates[2]);
  double error[emnet_most_axes];
  for (size_t c = 0; c < count; ++c) {
    coils->linkage[c] = target[c] - added[c] * coils->point[c];
    error[c] = h / 3 * ((4 * outer - 1) * rates[0][c] - rates[1][c] + 2 * diagonal * rates[2][c]);
  }
  if (!emnet_solve_inductance(&coils->jet, count, added, error)) return INFINITY;
  return share_of_range(map, error) / coils->tolerance;
}

int emnet_coils_advance(const EmnetMap* map, EmnetCoils* coils, double duration) {
  const int most_steps = 1000000;
  double left = duration;
  for (int step = 0; left > 0; ++step) {
    const double wanted = coils->next_step;
    const double h = wanted > 0 && wanted < left ? left / ceil(left / wanted) : left;
    if (step == most_steps || !(h > 0)) return 0;
    EmnetCoils trial = *coils;
    const double error = try_step(map, &trial, h);
    if (error <= 1) {
      *coils = trial;
      left -= h;
    }
    // The error grows with the cube of the step.
    coils->next_step = h * (error < 0.01 ? 4 : error < 500 ? 0.85 / cbrt(error) : 0.1);
  }
  return 1;
}
