/* The cheapest product of lenses that follows a set of pairs to a tolerance. */
#ifndef PM_LENSES_SEARCH_H
#define PM_LENSES_SEARCH_H

#include "fit/span.h"
#include "lenses/residuals.h"

typedef struct {
    pm_lens_space space;
    pm_pairs training, held_out; /* as many of the first are used as the unknowns need */
    const double *importance;    /* of each pair in both, in that sequence; NULL for ones */
    pm_matrix weights;           /* the transverse rows, then the longitudinal ones */
    double tolerance;            /* of both errors; 0 for the best that `lenses` can do */
    size_t lenses;               /* 0 for any number */
    size_t most_unknowns;
    int highest_order;
    int patience; /* rounds without a saving, after which no cheaper product is sought */
    pm_trial start;
    pm_trial hints; /* aims and places at which a lens may do well */
    int64_t seed;
    pm_span span;
} pm_lens_problem;

typedef struct {
    pm_trial trial;
    pm_lens_errors errors; /* on the pairs held out */
    size_t pairs_fitted;
    bool succeeded;
} pm_lens_result;

/* Where the tolerance is out of reach, the result is the nearest that was found. It lives in
 * `arena`. */
polymap_status pm_search_lenses(polymap_context *context, pm_arena *arena,
                                const pm_lens_problem *problem, pm_lens_result *result);

#endif
