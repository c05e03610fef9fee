/* The weighted misses of a trial product on pairs, and their normal equations. The bits do not
 * depend on the threads. */
#ifndef PM_LENSES_RESIDUALS_H
#define PM_LENSES_RESIDUALS_H

#include "fit/pairs.h"
#include "lenses/sweep.h"

/* Root mean squares. */
typedef struct {
    double transverse, longitudinal;
} pm_lens_errors;

typedef struct {
    pm_lens_space space;
    pm_matrix weights; /* the transverse rows, then the longitudinal ones */
    int threads;
    size_t count; /* the pairs in use, from the first */
    pm_points *before, *after;
    pm_several *importance; /* multiplies a pair's miss */
    pm_points *misses;      /* of the last evaluation, weighted */
    pm_points *exits;       /* where the last linearisation took the points */
} pm_lens_data;

/* Each array has room for any trial's lenses. */
typedef struct {
    pm_swept_lens *evaluated, *linearised;
    size_t lens_count, unknown_count; /* of the last linearisation */
} pm_lens_work;

/* These three are false when out of memory. */
bool pm_lens_data_init(pm_lens_data *data, pm_arena *arena, const pm_pairs *pairs,
                       const double *importance);

/* Sets the misses and the lower triangle of `normal`, column by column, to the mean of J^T J. */
bool pm_lens_linearise(pm_lens_data *data, pm_lens_work *work, const pm_trial *trial,
                       double *normal);

/* The mean of J^T misses, with the J of the last linearisation. */
bool pm_lens_gradient(const pm_lens_data *data, const pm_lens_work *work, double *gradient);

/* Sets the misses. */
pm_lens_errors pm_lens_evaluate(pm_lens_data *data, pm_lens_work *work, const pm_trial *trial);

#endif
