/* The motion about a map's orbit: its optics, amplitudes in its region, and its expansion. */
#ifndef PM_MAP_MOTION_H
#define PM_MAP_MOTION_H

#include "map/map.h"

/* Sets the optics from the map itself, and moves `orbit` to the nearest stable closed orbit. False
 * if there is none, and then the optics are those about `orbit` as it is. */
bool pm_map_find_optics(polymap_map *map, int kept_energy);

/* The Jacobian at a point, in the coordinates u of pm_map_floquet. */
pm_matrix pm_map_floquet_jacobian(const polymap_map *map, const double *point);

/* Notes why a map that looks like a ring has no tunes. */
void pm_map_note_optics(polymap_context *context, const polymap_map *map);

/* z = orbit + matrix u in the host's variables, and the inverse. */
pm_matrix pm_map_floquet(const polymap_map *map);
pm_matrix pm_map_floquet_inverse(const polymap_map *map);

#endif
