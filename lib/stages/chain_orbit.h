#ifndef PM_STAGES_CHAIN_ORBIT_H
#define PM_STAGES_CHAIN_ORBIT_H

#include "map/map.h"

/* Notes a chain that looks like a ring but has no stable closed orbit, or whose orbit is far from
 * the one about which a part was made. */
void pm_note_chain_orbit(polymap_context *context, const polymap_map *chain);

#endif
