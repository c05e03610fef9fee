/* Lenses as the fit sees them. The kernel's tilts are unbounded, so here a lens is aimed by angles,
 * and its W and L are about 1 at the edge of the region. */
#ifndef PM_LENSES_TRIAL_H
#define PM_LENSES_TRIAL_H

#include "base/matrix.h"
#include "kernel/lens.h"

#include <complex.h>

/* In each plane, Q = q cos angle + p sin angle and P is its conjugate; the energy stands for q in
 * the third. With every Q in units of its plane's radius,
 *     W = (Q1 + coupling P2) cos share + (Q2 + coupling P1) (skew + i sin share) + dispersion Q3,
 * and L = Q3. A longitudinal lens has W = L. */
enum {
    PM_ANGLE_X,
    PM_ANGLE_Y,
    PM_ANGLE_S,
    PM_COUPLING,
    PM_SHARE,
    PM_SKEW,
    PM_DISPERSION_X,
    PM_DISPERSION_Y,
    PM_AIMS
};

enum {
    PM_LOWEST_ORDER = 2,
    PM_PLAIN_TERMS = POLYMAP_MAX_KICK_ORDER - 1,
    PM_LENS_TERMS = PM_PLAIN_TERMS + 9,
    PM_LENS_VALUES = PM_AIMS + 2 * PM_LENS_TERMS
};

typedef struct {
    int dimension, energy;
    bool keeps_energy, upright;
    double radii[PM_REGION_SIZES]; /* positive */
} pm_lens_space;

/* As in pm_lens. An order of 0 is a lens that is not there. */
typedef struct {
    int order, energy_order;
} pm_shape;

typedef struct {
    bool longitudinal;
    pm_shape shape;
    double place;                  /* lenses act in its rising sequence, from 0 to 1 */
    double values[PM_LENS_VALUES]; /* the aims, then each term's real and imaginary part */
} pm_trial_lens;

typedef struct {
    size_t count;
    pm_trial_lens *lenses;
} pm_trial;

/* W = w . u and L = l . u. */
typedef struct {
    double complex w[PM_RING_DIMENSION];
    double l[PM_RING_DIMENSION];
} pm_forms;

/* The term W^w L^l of f. */
typedef struct {
    int w, l;
} pm_lens_powers;

pm_lens_powers pm_powers_of_term(int term);
bool pm_shape_holds(pm_shape shape, int term);

/* The generator is in this unit, so that a term is about the relative size of its kick. */
static inline double pm_lens_unit(const pm_lens_space *space)
{
    return space->radii[0] * space->radii[1];
}

/* Whether the fit may change one of the lens's values. */
bool pm_lens_varies(const pm_lens_space *space, const pm_trial_lens *lens, int value);

/* Gives the lens that shape, and clears the terms outside it. */
void pm_set_shape(pm_trial_lens *lens, pm_shape shape);

pm_forms pm_forms_of(const pm_lens_space *space, const pm_trial_lens *lens);

/* Aims the lens as nearly as it can along the forms, and returns the z with forms->w = z W. */
double complex pm_aim_lens(const pm_lens_space *space, const pm_forms *forms, pm_trial_lens *lens);

/* Turns the lens a little if its tilts would be steep enough to cost digits in the kernel. */
void pm_limit_tilts(const pm_lens_space *space, pm_trial_lens *lens);

/* The operations in the kernel, were the lens to have that shape. */
double pm_trial_lens_cost(const pm_lens_space *space, const pm_trial_lens *lens, pm_shape shape);
double pm_trial_cost(const pm_lens_space *space, const pm_trial *trial);

/* A product with no lenses yet. */
pm_lenses pm_lenses_in(const pm_lens_space *space);

pm_shape pm_shape_of(const pm_lens *lens);
pm_forms pm_kernel_forms(const pm_lenses *product, const pm_lens *lens);

/* The kernel's lens. Its terms go in `terms`, which holds 2 PM_LENS_TERMS. */
pm_lens pm_lens_of_trial(const pm_lens_space *space, const pm_trial_lens *trial, double *terms);

/* The reverse, for a lens of another product, which acts on `change` u. */
pm_trial_lens pm_trial_of_lens(const pm_lens_space *space, const pm_lenses *product,
                               const pm_lens *lens, const pm_matrix *change);

#endif
