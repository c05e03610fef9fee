/* The best kicks of one order for a set of pairs. */
#ifndef PM_FIT_KICK_FIT_H
#define PM_FIT_KICK_FIT_H

#include "fit/pairs.h"

/* How many pairs tell one sequence of matched kicks from another. */
enum { PM_SCORING_PAIRS = 512 };

/* The share of a long call that one stage takes. */
typedef struct {
    double from, to;
} pm_span;

static inline double pm_span_at(pm_span span, double fraction)
{
    return span.from + fraction * (span.to - span.from);
}

static inline pm_span pm_subspan(pm_span span, double from, double to)
{
    return (pm_span){pm_span_at(span, from), pm_span_at(span, to)};
}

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

/* Sets the map's kicks and order, and its error on the pairs held out if there are any. */
polymap_status pm_find_kicks(polymap_context *context, const pm_kick_problem *problem,
                             polymap_map *map);

/* The coefficients that a fit of that order determines. */
size_t pm_unknown_count(int dimension, int order, int kept_energy);

/* Makes the map of one order, with its error. */
typedef polymap_status (*pm_attempt_fn)(polymap_context *context, const void *job, int order,
                                        pm_span span, polymap_map **map);

/* The map of the lowest order, up to `highest`, whose error is within the tolerance; or with a
 * tolerance of 0, that of `highest`. */
polymap_status pm_lowest_order(polymap_context *context, pm_attempt_fn attempt, const void *job,
                               int highest, double tolerance, polymap_map **map);

#endif
