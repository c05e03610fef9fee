/* What tracking, and running a turn again, both take from the options. */
#ifndef PM_TRACK_RUN_H
#define PM_TRACK_RUN_H

#include "base/options.h"
#include "kernel/kernel.h"
#include "map/map.h"

pm_bounds pm_bounds_of(const polymap_map *map, const polymap_options *options);

/* Fails if the map has noise, and the options have numbers for another count of particles. */
polymap_status pm_noise_of(polymap_context *context, const polymap_map *map,
                           const polymap_options *options, size_t count, pm_noise *noise);

#endif
