// Several FMUs may be linked into one program, so the functions that this code's files share carry the FMU's
// identifier too. The export defines EMNET_FMU_PREFIX at the top of each source file.
#ifndef EMNET_FMU_NAMES_H
#define EMNET_FMU_NAMES_H

#define EMNET_PASTE(a, b) a##b
#define EMNET_PREFIXED(prefix, name) EMNET_PASTE(prefix, name)

#ifdef EMNET_FMU_PREFIX
#define emnet_coils_advance EMNET_PREFIXED(EMNET_FMU_PREFIX, coils_advance)
#define emnet_coils_move EMNET_PREFIXED(EMNET_FMU_PREFIX, coils_move)
#define emnet_coils_start EMNET_PREFIXED(EMNET_FMU_PREFIX, coils_start)
#define emnet_map_attach EMNET_PREFIXED(EMNET_FMU_PREFIX, map_attach)
#define emnet_map_axis_left EMNET_PREFIXED(EMNET_FMU_PREFIX, map_axis_left)
#define emnet_map_evaluate EMNET_PREFIXED(EMNET_FMU_PREFIX, map_evaluate)
#define emnet_map_size EMNET_PREFIXED(EMNET_FMU_PREFIX, map_size)
#define emnet_read_map EMNET_PREFIXED(EMNET_FMU_PREFIX, read_map)
#define emnet_solve_inductance EMNET_PREFIXED(EMNET_FMU_PREFIX, solve_inductance)
#endif

#endif
