/* What is asked of the kicks of one order. */
#ifndef PM_KICKS_PROBLEM_H
#define PM_KICKS_PROBLEM_H

#include "fit/pairs.h"
#include "fit/span.h"

typedef struct {
    int order, kept_energy;
    /* If set, kicks are first matched to this nonlinear part. */
    const polymap_taylor *target;
    /* If set, the kicks then get the terms of its knobs, within these radii; see knob_terms.h. */
    const struct pm_taylor_input *with_knobs;
    double radii[PM_REGION_SIZES];
    int fitted_knobs; /* that the pairs have settings of */
    double radius;    /* at which the target is compared, in the transverse planes */
    /* Otherwise, or with `fits`, they are fitted to `training`. Matched kicks that are not fitted
     * only choose their sequence by it. */
    bool fits;
    pm_pairs training, held_out;
    pm_matrix error_weights;
    bool symmetric;    /* about the mid-plane: no odd powers of the second plane */
    bool keeps_frame;  /* the host has chosen it */
    bool is_stretched; /* the kicks of a line meet its round region as `stretch` has left it */
    pm_matrix stretch;
    bool energy_spread; /* without it, the terms of the third plane are not fitted */
    double tolerance;   /* terms are dropped while the error stays below it */
    pm_span span;
} pm_kick_problem;

#endif
