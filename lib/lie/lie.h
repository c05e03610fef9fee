#ifndef PM_LIE_LIE_H
#define PM_LIE_LIE_H

#include "lie/optics.h"

struct polymap_lie {
    pm_arena arena; /* holds this struct too */
    pm_basis basis;
    pm_algebra algebra; /* truncated at the degree */
    polymap_variables variables;
    double entrance[PM_ROOM], exit[PM_ROOM];
    bool is_line; /* as in polymap_taylor */
    pm_matrix matrix;
    double *terms;                 /* f3 + f4 + ... */
    double defects[PM_MAX_DEGREE]; /* by order; [0] is the largest */
};

/* The identity, or NULL. */
polymap_lie *pm_lie_new(int dimension, int degree);

/* A copy at any degree, or NULL. */
polymap_lie *pm_lie_copy(const polymap_lie *lie, int degree);

/* Factors a Taylor map in canonical variables through `order`. The generators are left in the
 * coordinates u of optics->frame, where they are best conditioned; the matrix is not. */
polymap_status pm_lie_factor(polymap_context *context, const polymap_taylor *taylor, int order,
                             double defect_limit, pm_optics *optics, polymap_lie **lie);

/* The generators f(z) become f(matrix z). False when out of memory. */
bool pm_lie_substitute(polymap_lie *lie, const pm_matrix *matrix);

/* exp(:f3:) exp(:f4:) ... alone, as a Taylor map about the origin, or NULL. */
polymap_taylor *pm_lie_nonlinear_part(const polymap_lie *lie, int order);

/* As pm_taylor_kept_energy. */
int pm_lie_kept_energy(const polymap_lie *lie);

#endif
