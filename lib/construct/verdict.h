/* Whether a map that has been made is good enough to hand over. */
#ifndef PM_CONSTRUCT_VERDICT_H
#define PM_CONSTRUCT_VERDICT_H

#include "base/options.h"
#include "map/map.h"

/* Refuses a map whose error over its region makes it useless, and notes a doubtful one, unless the
 * options' tolerance accepts it. `pairs`, as for polymap_map_compare, give the longitudinal error.
 */
polymap_status pm_judge_error(polymap_context *context, const polymap_options *options,
                              const polymap_map *map, const double *pairs, size_t count);

/* Adds the region, and the question of its units, to the message of a failure that a region too
 * large explains. Returns the status. */
polymap_status pm_blame_region(polymap_context *context, polymap_status status,
                               const polymap_options *options, polymap_variables variables);

#endif
