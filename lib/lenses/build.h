/* What building lenses from a Taylor map and from pairs have in common. */
#ifndef PM_LENSES_BUILD_H
#define PM_LENSES_BUILD_H

#include "fit/span.h"
#include "fit/tracking.h"

enum { PM_LENS_POINTS = 6000 }; /* enough to fit the largest product */

polymap_status pm_check_lens_options(polymap_context *context, const polymap_options *options);

/* Fits lenses into a map that has its frame and its optics, and delivers it or frees it. `model`
 * is a canonical Taylor map that has the mid-plane symmetry of the pairs, if they have it. */
polymap_status pm_finish_lenses(pm_call *call, const polymap_options *options,
                                const polymap_taylor *model, const pm_framed_pairs *pairs,
                                polymap_map *made, polymap_map **map);

#endif
