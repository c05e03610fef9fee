/* The motion about a map's orbit: its optics, amplitudes in its region, and its expansion. */
#ifndef PM_MAP_MOTION_H
#define PM_MAP_MOTION_H

#include "map/map.h"

/* Sets the optics from the map itself, about the closed orbit nearest to `orbit` if there is one.
 */
void pm_map_find_optics(polymap_map *map, int kept_energy);

/* z = orbit + matrix u in the host's variables, and the inverse. */
pm_matrix pm_map_floquet(const polymap_map *map);
pm_matrix pm_map_floquet_inverse(const polymap_map *map);

#endif
