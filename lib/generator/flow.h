/* The Lie series exp(:h:) z = z + [h, z] + [h, [h, z]]/2 + ..., summed to its end. */
#ifndef PM_GENERATOR_FLOW_H
#define PM_GENERATOR_FLOW_H

#include "generator/sparse.h"

/* Sets changes[k] to exp(sign :h:) z_k - z_k, in the arena. The rest is as in pm_emit_generator. */
polymap_status pm_sum_lie_series(polymap_context *context, pm_arena *arena, int dimension,
                                 int degree, const double *terms, double sign, pm_sparse *changes,
                                 size_t *products);

#endif
