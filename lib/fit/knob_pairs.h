/* Pairs that were tracked at different settings of knobs. */
#ifndef PM_FIT_KNOB_PAIRS_H
#define PM_FIT_KNOB_PAIRS_H

#include "fit/pairs.h"

/* Refuses settings that leave the map open somewhere in the knobs' ranges. */
polymap_status pm_check_pair_settings(polymap_context *context, const pm_knobs *knobs,
                                      const pm_pairs *pairs);

/* Takes off each pair what the map says that its setting did. They become pairs of the knobs'
 * centres with the same misses, which can be judged as any others. `rows` gets them as
 * polymap_map_compare takes them, in the call's scratch. */
polymap_status pm_move_pairs_to_centre(pm_call *call, const polymap_map *map, pm_pairs *pairs,
                                       const double **rows);

#endif
