/* The orbit and the matrix of tracked pairs, and the frame in which kicks are fitted to the rest.
 */
#ifndef PM_FIT_LINEAR_PART_H
#define PM_FIT_LINEAR_PART_H

#include "fit/pairs.h"

typedef struct {
    pm_affine affine;
    int kept_energy;
    bool is_exact;        /* probed, and not from a regression */
    bool looks_symmetric; /* about the mid-plane */
    int degree;           /* of the regression */
    double residual;      /* of the regression */
} pm_linear_part;

/* As pm_taylor_kept_energy, allowing for the digits that a file may have lost. */
int pm_pairs_kept_energy(const pm_pairs *pairs, polymap_variables variables);

polymap_status pm_find_linear_part(polymap_context *context, const pm_pairs *pairs, int kept_energy,
                                   const polymap_options *options, pm_linear_part *linear);

/* With `symmetric`, the vertical orbit and the coupling are taken as exactly zero. */
polymap_status pm_linear_part_frame(polymap_context *context, const pm_linear_part *linear,
                                    const pm_pairs *pairs, bool symmetric, pm_factor_frame *frame,
                                    pm_optics *optics);

#endif
