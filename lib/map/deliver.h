/* The last step in making a map of any kind. */
#ifndef PM_MAP_DELIVER_H
#define PM_MAP_DELIVER_H

#include "map/map.h"

/* Compiles `made`, finds its optics unless they are set, and passes it out; or frees it and fails.
 * NULL means out of memory. */
polymap_status pm_map_deliver(polymap_context *context, polymap_map *made, polymap_map **map);

#endif
