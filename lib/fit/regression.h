/* An ordinary polynomial through the pairs, which gives the fit its orbit and its linear part. */
#ifndef PM_FIT_REGRESSION_H
#define PM_FIT_REGRESSION_H

#include "fit/pairs.h"

typedef struct {
    polymap_taylor *taylor; /* about the mean of the starting points; the caller frees it */
    pm_matrix whitening;    /* takes deviations from that mean to unit covariance */
    double residual;        /* root mean square, transverse, relative to the points' spread */
    pm_matrix misses;       /* the mean products of its misses, in every coordinate */
    bool degenerate;        /* the points leave some terms open, as a coarse grid does */
} pm_regression;

polymap_status pm_refuse_sparse_pairs(polymap_context *context);

/* Of degree 5, or lower if the pairs are few or the variables many. A kept energy leaves the time
 * out. */
polymap_status pm_regress(polymap_context *context, const pm_pairs *pairs, int kept_energy,
                          polymap_variables variables, pm_regression *regression);

/* The mean and the covariance of rows. */
pm_matrix pm_covariance(const double *rows, size_t count, int dimension, double *mean);

#endif
