#ifndef EMNET_FMU_MAP_FILE_H
#define EMNET_FMU_MAP_FILE_H

#include "map.h"

/// Reads map.bin from the folder that a `file:` URI names. Returns the numbers that the map then points to, for the
/// caller to free, or null.
double* emnet_read_map(const char* folder_uri, EmnetMap* map);

#endif
