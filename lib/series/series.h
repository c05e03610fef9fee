#ifndef PM_SERIES_SERIES_H
#define PM_SERIES_SERIES_H

#include "series/algebra.h"

struct polymap_series {
    pm_arena arena; /* holds this struct too */
    pm_basis basis;
    pm_algebra algebra;
    double *terms;
};

/* The zero series, or NULL. */
polymap_series *pm_series_new(int dimension, int degree);

/* Set and get one of `count` coefficients by a host's exponents. */
polymap_status pm_terms_set(polymap_context *context, pm_algebra algebra, double *terms,
                            const int *exponents, double value);
polymap_status pm_terms_get(polymap_context *context, pm_algebra algebra, const double *terms,
                            const int *exponents, double *value);

#endif
