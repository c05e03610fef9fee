#ifndef PM_FIT_SAMPLE_H
#define PM_FIT_SAMPLE_H

#include "lie/optics.h"

/* z = orbit + frame u, where u fills a ball of the transverse planes with these radii, times a disc
 * of the longitudinal plane, or a range of the kept energy. */
typedef struct {
    int dimension, kept_energy;
    double orbit[PM_ROOM];
    pm_matrix frame;
    double radii[PM_REGION_SIZES];
} pm_region;

pm_region pm_region_of(const pm_optics *optics, polymap_variables variables, const double *orbit,
                       const double *sizes);

/* A point of Halton's sequence in the unit cube, shifted by an amount that the seed fixes. */
void pm_spread_point(size_t index, int64_t seed, int dimension, double *point);

/* Uniform and well spread. A shorter sample is the start of a longer one. */
void pm_region_sample(const pm_region *region, int64_t seed, double *rows, size_t count);

/* Refuses NULL rows, unless there are none, and counts that no array has. */
polymap_status pm_check_rows(polymap_context *context, const double *rows, size_t count);

#endif
