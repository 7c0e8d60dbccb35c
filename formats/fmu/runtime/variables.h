// The value references of an FMU's real variables.
#ifndef EMNET_FMU_VARIABLES_H
#define EMNET_FMU_VARIABLES_H

#include "map.h"

/// A reference is one of these plus the index of an axis. The last three are for coils only.
enum {
  emnet_coordinate = 0 * emnet_most_axes,  // a current or a position
  emnet_slope = 1 * emnet_most_axes,       // a flux linkage or a force
  emnet_voltage = 2 * emnet_most_axes,
  emnet_resistance = 3 * emnet_most_axes,
  emnet_initial_current = 4 * emnet_most_axes
};

#endif
