/* How far a map that has just been built or fitted can be trusted; see map/reach.h. */
#ifndef PM_FIT_FIND_REACH_H
#define PM_FIT_FIND_REACH_H

#include "fit/pairs.h"

/* Both take a delivered map and its canonical input. If they fail, they free the map. */

/* The reach ends where the input's terms stop converging, or the map parts from their sum. */
polymap_status pm_reach_from_taylor(pm_call *call, const polymap_taylor *input, polymap_map *map);

/* The reach is the region of the pairs, or the part of it in which the map follows them. */
polymap_status pm_reach_from_pairs(pm_call *call, const pm_pairs *input, polymap_map *map);

#endif
