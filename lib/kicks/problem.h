/* What is asked of the kicks of one order. */
#ifndef PM_KICKS_PROBLEM_H
#define PM_KICKS_PROBLEM_H

#include "fit/pairs.h"
#include "fit/span.h"

typedef struct {
    int order, kept_energy;
    /* If set, kicks are first matched to this nonlinear part. */
    const polymap_taylor *target;
    /* Otherwise, or with `fits`, they are fitted to `training`. Matched kicks that are not fitted
     * only choose their sequence by it. */
    bool fits;
    pm_pairs training, held_out;
    pm_matrix error_weights;
    bool symmetric;     /* about the mid-plane: no odd powers of the second plane */
    bool energy_spread; /* without it, the terms of the third plane are not fitted */
    double tolerance;   /* terms are dropped while the error stays below it */
    pm_span span;
} pm_kick_problem;

#endif
