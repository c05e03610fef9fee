/* From a map's description to the kernel's programs. Only correctly rounded arithmetic is used, in
 * an order that never changes, so that a stored map gives the same bits everywhere and for good. */
#ifndef PM_MAP_COMPILE_H
#define PM_MAP_COMPILE_H

#include "map/map.h"

/* Appends one nonlinear factor, or its inverse. What the program needs to keep goes in `arena`. */
polymap_status pm_emit_factor(polymap_context *context, pm_program *program, pm_arena *arena,
                              const polymap_map *map, size_t factor, polymap_direction direction);

/* Sets map->programs[direction]. */
polymap_status pm_map_compile(polymap_context *context, polymap_map *map,
                              polymap_direction direction);

#endif
