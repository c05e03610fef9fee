#ifndef PM_COMPRESS_ASSEMBLE_H
#define PM_COMPRESS_ASSEMBLE_H

#include "compress/sections.h"

/* The chain of the sections and the stations, or the one section that is the whole ring. Between
 * parts, particles have the host's coordinates. `entrances` gets the element before which each part
 * begins, in `arena`. */
polymap_status pm_assemble(const pm_ring *ring, const pm_stations *stations,
                           const pm_section *sections, pm_arena *arena, double **entrances,
                           polymap_map **map);

#endif
