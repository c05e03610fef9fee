/* A map from tracked pairs, by any method that can fit them. */
#ifndef PM_CONSTRUCT_FROM_PAIRS_H
#define PM_CONSTRUCT_FROM_PAIRS_H

#include "base/options.h"
#include "map/frame.h"

/* The kind that the options ask for, if it can be fitted as they ask. */
polymap_status pm_fitted_kind(polymap_context *context, const polymap_options *options,
                              int dimension, const pm_kind **kind);

/* polymap_map_fit, with what a probe of the host's function found, or NULL. */
polymap_status pm_fit_pairs(pm_call *call, int dimension, const double *pairs, size_t count,
                            const polymap_options *options, const pm_affine *probed,
                            polymap_map **map);

#endif
