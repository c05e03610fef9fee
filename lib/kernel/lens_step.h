/* A product of lenses as it runs. The registers of q1, q2 and E hold Q1, Q2 and L throughout, so a
 * step shears them by its tilts less those before it, and then only adds to p1, p2 and T. */
#ifndef PM_KERNEL_LENS_STEP_H
#define PM_KERNEL_LENS_STEP_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    PM_LENS_SKEW,
    PM_LENS_UPRIGHT,
    PM_LENS_SEXTUPOLE, /* upright, with n = 2 and c = 0 */
    PM_LENS_FLAT,      /* in 2 variables */
    PM_LENS_LONGITUDINAL,
    PM_LENS_RETURN /* the shear back, after the last lens */
} pm_lens_form;

typedef struct {
    int dimension, energy;
    bool moves_energy, upright;
} pm_lens_space;

typedef struct {
    pm_lens_form form;
    int order, energy_order;
    double shears[3], coupling;
    double ratio[2], dispersion[2];
    double ratio_squared; /* of Im r */
    double to_time[2];    /* b, signed as T takes it; in a sextupole, times a_2 */
    /* Those of f, and then of the derivative of its integral by L, signed as they are added. They
     * fall in the power of W, and within it in that of L. Skew ones have real, then imaginary. */
    const double *coefficients;
} pm_lens_step;

typedef struct {
    pm_lens_space space;
    size_t count;
    pm_lens_step steps[];
} pm_lens_steps;

#endif
