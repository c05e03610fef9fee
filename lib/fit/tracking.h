/* What a builder gets of a host's tracking. */
#ifndef PM_FIT_TRACKING_H
#define PM_FIT_TRACKING_H

#include "base/options.h"
#include "fit/linear_part.h"

typedef struct pm_tracking {
    const polymap_options *options;
    pm_pairs all; /* finite and canonical, with those held out last */
    size_t held_out, dropped;
    int kept_energy;
    const pm_affine *probed; /* by finite differences of the host's function; NULL for bare pairs */
} pm_tracking;

/* The probed one, repaired and marked as exact, if there is one; or else that of a regression.
 * Check first that the pairs are enough. */
polymap_status pm_tracking_linear_part(polymap_context *context, const pm_tracking *tracking,
                                       pm_linear_part *linear);

/* The pairs in the coordinates u of a map's frame. */
typedef struct {
    pm_pairs training, held_out;
    pm_matrix error_weights; /* take a miss in u to the one-turn error */
} pm_framed_pairs;

/* Gives a new map its frame, its orbit and its optics, and makes the pairs in `arena`. `symmetric`
 * is as in pm_linear_part_frame. The region and the counts are set after the builder returns. */
polymap_status pm_start_fitted_map(polymap_context *context, pm_arena *arena,
                                   const pm_tracking *tracking, const pm_linear_part *linear,
                                   bool symmetric, polymap_map *map, pm_framed_pairs *pairs);

#endif
