/* What tracking, and running a turn again, both take from the options. */
#ifndef PM_TRACK_RUN_H
#define PM_TRACK_RUN_H

#include "base/options.h"
#include "kernel/kernel.h"
#include "map/map.h"

pm_bounds pm_bounds_of(const polymap_map *map, const polymap_options *options);

/* Fails if the options' numbers or settings do not suit the map and that many particles. */
polymap_status pm_conditions_of(polymap_context *context, const polymap_map *map,
                                const polymap_options *options, size_t count,
                                pm_conditions *conditions);

#endif
