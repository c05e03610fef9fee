#include "fit/linear_part.h"

#include "base/options.h"
#include "fit/regression.h"
#include "lie/symplectic.h"

#include <math.h>
#include <string.h>

static bool keeps(const void *subject, int coordinate)
{
    const pm_pairs *pairs = subject;
    const size_t width = (size_t)pairs->dimension;
    /* A file may hold four digits fewer than its code computed. */
    const double lost_digits = 1e4;
    double change = 0;
    double spread = 0;
    for (size_t i = (size_t)coordinate; i < pairs->count * width; i += width) {
        change = fmax(change, fabs(pairs->after[i] - pairs->before[i]));
        spread = fmax(spread, fabs(pairs->before[i] - pairs->before[coordinate]));
    }
    return pm_energy_is_unchanged(change, lost_digits * spread);
}

int pm_pairs_kept_energy(const pm_pairs *pairs, polymap_variables variables)
{
    return pm_kept_energy(pairs->dimension, variables, keeps, pairs);
}

static double whitened_distance(const pm_matrix *whitening, const double *a, const double *b)
{
    double offset[PM_ROOM];
    for (int k = 0; k < whitening->dimension; k++)
        offset[k] = a[k] - b[k];
    pm_matrix_apply(whitening, whitening->dimension, offset, offset);
    return sqrt(pm_series_dot((size_t)whitening->dimension, offset, offset));
}

/* Expands the regression about its closed orbit, if that lies among the points. Without RF, the
 * orbit is that of the reference energy if the points cover it. */
static polymap_status centre(polymap_context *context, pm_regression *regression, int kept_energy)
{
    const double among_the_points = 2;
    polymap_taylor *taylor = regression->taylor;
    double orbit[PM_ROOM];
    memcpy(orbit, taylor->entrance, sizeof orbit);
    double mean[PM_ROOM];
    memcpy(mean, orbit, sizeof mean);
    if (kept_energy != PM_NO_ENERGY &&
        fabs(orbit[kept_energy] * regression->whitening.at[kept_energy][kept_energy]) < 0.5) {
        orbit[kept_energy] = 0;
        pm_taylor_shift(taylor, orbit);
    }
    const polymap_status status = polymap_taylor_closed_orbit(NULL, taylor, orbit);
    if (status == POLYMAP_ENOMEM)
        return pm_out_of_memory(context);
    if (status == POLYMAP_OK &&
        whitened_distance(&regression->whitening, mean, orbit) < among_the_points)
        pm_taylor_shift(taylor, orbit);
    return POLYMAP_OK;
}

/* Whether the coupling and the vertical orbit are no larger than the regression's own error. */
static bool looks_symmetric(const pm_linear_part *linear, const pm_pairs *pairs)
{
    if (pairs->dimension < PM_TRANSVERSE)
        return false;
    double mean[PM_ROOM];
    const pm_matrix spread = pm_covariance(pairs->before, pairs->count, pairs->dimension, mean);
    const double noise = linear->residual + 1e-12;
    for (int i = PM_VERTICAL; i < PM_TRANSVERSE; i++) {
        const double allowed = noise * sqrt(spread.at[i][i]);
        if (fabs(linear->affine.exit[i]) > allowed || fabs(linear->affine.entrance[i]) > allowed)
            return false;
        for (int j = 0; j < pairs->dimension; j++)
            if (j / 2 != 1 &&
                fabs(linear->affine.matrix.at[i][j]) * sqrt(spread.at[j][j]) > allowed)
                return false;
    }
    return true;
}

static polymap_status linearise(polymap_context *context, pm_regression *regression,
                                const pm_pairs *pairs, double defect_limit, pm_linear_part *linear)
{
    PM_TRY(centre(context, regression, linear->kept_energy));
    const polymap_taylor *taylor = regression->taylor;
    memcpy(linear->affine.entrance, taylor->entrance, sizeof taylor->entrance);
    pm_taylor_exit(taylor, linear->affine.exit);
    if (linear->kept_energy != PM_NO_ENERGY)
        linear->affine.exit[linear->kept_energy] = taylor->entrance[linear->kept_energy];
    linear->affine.matrix = pm_taylor_matrix(taylor);
    linear->degree = taylor->algebra.order;
    linear->residual = regression->residual;
    /* The terms that the regression lacks leak into its matrix. */
    const double limit = fmax(defect_limit, 100 * regression->residual);
    double defect = 0;
    PM_TRY(pm_repair_matrix(context, "the pairs are", pairs->dimension, linear->kept_energy, limit,
                            &linear->affine.matrix, &defect));
    linear->looks_symmetric = looks_symmetric(linear, pairs);
    return POLYMAP_OK;
}

polymap_status pm_find_linear_part(polymap_context *context, const pm_pairs *pairs, int kept_energy,
                                   const polymap_options *options, pm_linear_part *linear)
{
    pm_regression regression = {0};
    *linear = (pm_linear_part){.kept_energy = kept_energy};
    polymap_status status =
        pm_regress(context, pairs, kept_energy, options->variables, &regression);
    if (status == POLYMAP_OK)
        status = linearise(context, &regression, pairs, options->defect_limit, linear);
    if (status == POLYMAP_ESYMPLECTIC && regression.degenerate)
        status = pm_refuse_sparse_pairs(context);
    polymap_taylor_free(regression.taylor);
    return status;
}

/* The kicks' directions are spread for a round beam, and monomials are best conditioned on one.
 * This scales and shears each plane of the frame until the points at the exit are round in it. */
static pm_matrix make_round(const pm_optics *optics, const pm_pairs *pairs)
{
    double mean[PM_ROOM];
    const pm_matrix spread = pm_covariance(pairs->after, pairs->count, pairs->dimension, mean);
    const pm_matrix inverse = pm_matrix_symplectic_inverse(optics->frame);
    const pm_matrix half = pm_matrix_multiply(inverse, spread);
    const size_t width = (size_t)pairs->dimension;
    pm_matrix rounding = pm_matrix_identity(pairs->dimension);
    for (int q = 0; q < pm_oscillating(pairs->dimension, optics->kept_energy); q += 2) {
        const double qq = pm_series_dot(width, half.at[q], inverse.at[q]);
        const double qp = pm_series_dot(width, half.at[q], inverse.at[q + 1]);
        const double pp = pm_series_dot(width, half.at[q + 1], inverse.at[q + 1]);
        const double emittance = sqrt(qq * pp - qp * qp);
        if (emittance > 0)
            pm_set_twiss(&rounding, q / 2, qq / emittance, -qp / emittance);
    }
    return pm_matrix_multiply(optics->frame, rounding);
}

polymap_status pm_linear_part_frame(polymap_context *context, const pm_linear_part *linear,
                                    const pm_pairs *pairs, bool symmetric, pm_factor_frame *frame,
                                    pm_optics *optics)
{
    pm_affine affine = linear->affine;
    for (int i = PM_VERTICAL; symmetric && i < PM_TRANSVERSE; i++) {
        affine.entrance[i] = affine.exit[i] = 0;
        for (int j = 0; j < pairs->dimension; j++)
            if (j / 2 != 1)
                affine.matrix.at[i][j] = affine.matrix.at[j][i] = 0;
    }
    double defect = 0;
    PM_TRY(pm_repair_matrix(context, "the pairs are", pairs->dimension, linear->kept_energy,
                            INFINITY, &affine.matrix, &defect));
    *optics = pm_optics_of(affine.matrix, pairs->dimension, linear->kept_energy);
    return pm_factor_frame_init(context, frame, &affine, make_round(optics, pairs), optics);
}
