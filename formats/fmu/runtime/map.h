// The co-energy as a function of currents and positions: a tensor product of cubic Hermite polynomials.
// This folder is the whole of an exported FMU's code. It is C99, and uses only the standard library.
#ifndef EMNET_FMU_MAP_H
#define EMNET_FMU_MAP_H

#include <stddef.h>
#include <stdint.h>

#include "names.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { emnet_most_axes = 4, emnet_jet_size = 15 };

/// A coil's current, or a body's coordinate, in SI units.
typedef struct {
  char name[128];
  double start;       // of a coordinate
  double resistance;  // of a coil
  uint32_t count;     // of breakpoints
  uint32_t periodic;
} EmnetAxis;

/// The start of resources/map.bin, which is little-endian. Doubles follow: each axis's breakpoints, and then the table.
typedef struct {
  char guid[40];
  uint32_t axis_count;
  uint32_t coil_count;  // the currents are the first axes
  EmnetAxis axes[emnet_most_axes];
} EmnetMapHead;

/// Along each axis of the table, a breakpoint has two entries: the value, and the derivative along that axis.
typedef struct {
  EmnetMapHead head;
  const double* breakpoints[emnet_most_axes];
  size_t strides[emnet_most_axes];
  const double* table;
} EmnetMap;

/// The co-energy with its first and second derivatives. The first are the flux linkages and the forces.
typedef struct {
  double terms[emnet_jet_size];
} EmnetJet;

static inline size_t emnet_slope_term(size_t axis) { return (axis + 1) * (axis + 2) / 2; }
static inline size_t emnet_curvature_term(size_t a, size_t b) {
  return a < b ? emnet_slope_term(b) + 1 + a : emnet_slope_term(a) + 1 + b;
}

/// The number of doubles after the head, or 0 if the head is not valid.
size_t emnet_map_size(const EmnetMapHead* head);

/// Points a map, whose head is filled, at those doubles.
void emnet_map_attach(EmnetMap* map, const double* numbers);

/// Past the end of an axis, the co-energy continues as a parabola in a current and as a line in a position.
void emnet_map_evaluate(const EmnetMap* map, const double* point, EmnetJet* jet);

/// The axis along which the point is farthest outside the map, or -1.
int emnet_map_axis_left(const EmnetMap* map, const double* point);

/// Replaces b by the x of (L + diag(added)) x = b, where L is the jet's inductance matrix. Returns 0 unless that matrix
/// is positive definite.
int emnet_solve_inductance(const EmnetJet* jet, size_t coils, const double* added, double* b);

#ifdef __cplusplus
}
#endif

#endif
