#ifndef PM_STAGES_CHAIN_REACH_H
#define PM_STAGES_CHAIN_REACH_H

#include "map/map.h"

/* Gives a delivered chain the reach within which its linear motion enters every part inside that
 * part's reach. It gets none if no part has one. If this fails, it frees the chain. */
polymap_status pm_reach_from_parts(polymap_context *context, polymap_map *chain);

#endif
