/* Least squares for phi, with the Jacobian frozen at that of a single flow through the midpoints of
 * the pairs: a change of phi moves a point by J grad phi. The normal matrix then depends on the
 * pairs alone, and is factored once for any number of steps and sequences. */
#ifndef PM_KICKS_GAUSS_NEWTON_H
#define PM_KICKS_GAUSS_NEWTON_H

#include "kicks/split.h"

typedef struct {
    const pm_splitter *splitter;
    pm_pairs pairs;
    double scales[PM_ROOM]; /* the midpoints' size, by which they are divided */
    pm_matrix weights;      /* of the misses; diagonal */
    double *midpoints;      /* each with its knobs */
    pm_basis moment_basis;
    double *moments;
    size_t unknown_count;
    size_t *unknowns; /* monomials of phi */
    double *norms;    /* of the unknowns, which make the normal matrix's diagonal 1 */
    double *cholesky;
    double *misses, *sums, *step, *start;
} pm_fitter;

/* `most_blocks` says which blocks any later selection may hold. False when out of memory. */
bool pm_fitter_init(pm_fitter *fitter, pm_arena *arena, int threads, const pm_splitter *splitter,
                    pm_pairs pairs, const bool *most_blocks);

/* Makes these blocks the unknowns, and factors their normal matrix. Returns a monomial that the
 * pairs leave undetermined, or 0. It is then held near its starting value. */
size_t pm_fitter_select(pm_fitter *fitter, const bool *blocks);

/* Improves the product from its present phi until a step gains less than the fraction `gain`, and
 * sets its weighted error on the pairs. `progress` is passed on to the host between steps. */
polymap_status pm_fitter_improve(polymap_context *context, pm_fitter *fitter, pm_product *product,
                                 double gain, double progress, double *error);

/* Adds to each block's entry the square of the error that leaving it out would roughly add. */
void pm_fitter_weigh_blocks(const pm_fitter *fitter, const pm_product *product, double *squares);

#endif
