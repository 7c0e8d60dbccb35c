// The coils' equations, d(flux linkage)/dt = voltage - resistance * current. Flux linkage is the state, so a body that
// moves induces its voltage with no need of a speed.
#ifndef EMNET_FMU_COILS_H
#define EMNET_FMU_COILS_H

#include "map.h"

typedef struct {
  double point[emnet_most_axes];  // the currents, and then the positions
  EmnetJet jet;                   // at the point
  double linkage[emnet_most_axes];
  double voltage[emnet_most_axes];
  double resistance[emnet_most_axes];
  double tolerance;  // of an inner step, as a share of each current's range in the map
  double next_step;  // s; 0 if there has been none
} EmnetCoils;

// Each returns 0 if it finds no currents, as may be far outside the map.

/// Sets the flux linkages from the point.
int emnet_coils_start(const EmnetMap* map, EmnetCoils* coils);

/// Finds the currents that keep the flux linkages, after a change of position.
int emnet_coils_move(const EmnetMap* map, EmnetCoils* coils);

/// Integrates over `duration` seconds, with the voltages and positions held.
int emnet_coils_advance(const EmnetMap* map, EmnetCoils* coils, double duration);

#endif
