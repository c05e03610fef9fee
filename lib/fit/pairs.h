/* Points before and after the nonlinear factors, in the coordinates on which those act. */
#ifndef PM_FIT_PAIRS_H
#define PM_FIT_PAIRS_H

#include "map/frame.h"

typedef struct {
    int dimension;
    size_t count;
    double *before, *after; /* rows */
    const double
        *settings; /* a row of the knobs' deviations from their centres for each, or NULL */
} pm_pairs;

/* False when out of memory. */
bool pm_pairs_init(pm_pairs *pairs, pm_arena *arena, int dimension, size_t count);

/* Takes pairs of a whole turn, in place, to pairs of the factors in that frame. */
void pm_pairs_enter_frame(pm_pairs *pairs, const pm_factor_frame *frame);

/* The weights of the one-turn error: transverse Floquet coordinates, in units of the radii. */
pm_matrix pm_error_weights(pm_matrix to_floquet, int dimension, const double *radii);

/* The radii of the smallest region, of the points' own proportions, that holds them all. The points
 * are `stride` apart; those that are not finite are passed over. */
void pm_covering_radii(const pm_matrix *to_floquet, const pm_optics *optics, const double *orbit,
                       const double *points, size_t count, size_t stride, double *radii);

#endif
