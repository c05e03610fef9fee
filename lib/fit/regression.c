#include "fit/regression.h"

#include "base/variables.h"
#include "fit/moments.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum { HIGHEST_DEGREE = 5, PAIRS_PER_TERM = 3, MOST_TERMS = 1300 };

pm_matrix pm_covariance(const double *rows, size_t count, int dimension, double *mean)
{
    const size_t width = (size_t)dimension;
    /* Summed about the first row, so that a constant column has no spread at all. */
    double offset[PM_ROOM] = {0};
    for (size_t i = 0; i < count * width; i++)
        offset[i % width] += (rows[i] - rows[i % width]) / (double)count;
    for (size_t k = 0; k < width; k++)
        mean[k] = rows[k] + offset[k];
    pm_matrix covariance = pm_matrix_zero(dimension);
    for (const double *row = rows; row < rows + count * width; row += width)
        for (size_t i = 0; i < width; i++)
            for (size_t j = 0; j < width; j++)
                covariance.at[i][j] += (row[i] - mean[i]) * (row[j] - mean[j]) / (double)count;
    return covariance;
}

/* Gram-Schmidt on the coordinates, with the covariance as the inner product. Returns one that
 * depends on those before it, or -1. The row of the time stays zero. */
static int whiten(pm_matrix covariance, int dimension, int time, pm_matrix *whitening)
{
    *whitening = pm_matrix_zero(dimension);
    for (int k = 0; k < dimension; k++) {
        double *row = whitening->at[k];
        if (k == time)
            continue;
        row[k] = 1;
        for (int j = 0; j < k; j++)
            pm_series_add((size_t)dimension,
                          -pm_series_dot((size_t)dimension, whitening->at[j], covariance.at[k]),
                          whitening->at[j], row);
        double image[PM_ROOM];
        pm_matrix_apply(&covariance, dimension, row, image);
        const double variance = pm_series_dot((size_t)dimension, row, image);
        if (!(variance > 1e-10 * covariance.at[k][k]))
            return k;
        for (int j = 0; j <= k; j++)
            row[j] /= sqrt(variance);
    }
    return -1;
}

polymap_status pm_refuse_sparse_pairs(polymap_context *context)
{
    return pm_fail(context, POLYMAP_ENUMERIC,
                   "the pairs do not span the space. Start from many different values of every "
                   "coordinate, with none far from the rest, as 'polymap sample' gives");
}

/* Sets the Taylor map's terms, in whitened variables. A monomial of the time has no moments, and
 * the ridge alone sets its term to zero. */
static polymap_status solve(polymap_context *context, pm_arena *scratch, const pm_pairs *whitened,
                            pm_regression *regression)
{
    polymap_taylor *taylor = regression->taylor;
    const pm_algebra algebra = taylor->algebra;
    const size_t n = algebra.count;
    const int threads = pm_threads(context);
    pm_basis doubled;
    double *normal = pm_doubles(scratch, n * n);
    double *moments = pm_doubles(scratch, pm_term_count(algebra.variables, 2 * algebra.order));
    if (!normal || !moments ||
        !pm_basis_init(&doubled, scratch, algebra.variables, 2 * algebra.order) ||
        !pm_sum_moments(threads, pm_algebra_at(&doubled, doubled.degree), whitened->before,
                        whitened->count, NULL, 1, moments) ||
        !pm_sum_moments(threads, algebra, whitened->before, whitened->count, whitened->after,
                        algebra.variables, taylor->terms))
        return pm_out_of_memory(context);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j; i < n; i++)
            normal[j * n + i] = moments[pm_basis_product(&doubled, i, j)];
        /* Points on a grid leave high powers open. The ridge gives their part to the low ones. */
        const int degree = doubled.monomials[j].degree;
        normal[j * n + j] +=
            degree > 1 || normal[j * n + j] == 0 ? 1e-11 * fmax(normal[j * n + j], moments[0]) : 0;
    }
    if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', (lapack_int)n, algebra.variables, normal,
                           (lapack_int)n, taylor->terms, (lapack_int)n) != 0)
        return pm_refuse_sparse_pairs(context);
    for (size_t j = 0; j < n; j++) {
        const double square = moments[pm_basis_product(&doubled, j, j)];
        if (normal[j * n + j] * normal[j * n + j] < 1e-8 * square)
            regression->degenerate = true;
    }
    return POLYMAP_OK;
}

static void measure_misses(const pm_pairs *whitened, double *monomials, pm_regression *regression)
{
    const polymap_taylor *taylor = regression->taylor;
    const int dimension = whitened->dimension;
    const int transverse = pm_transverse(dimension);
    const double freedom = fmax(1, (double)whitened->count - (double)taylor->algebra.count);
    double mean[PM_ROOM];
    pm_matrix weights;
    (void)whiten(pm_covariance(whitened->after, whitened->count, dimension, mean), transverse, -1,
                 &weights);
    regression->misses = pm_matrix_zero(dimension);
    double sum = 0;
    for (size_t i = 0; i < whitened->count * (size_t)dimension; i += (size_t)dimension) {
        double miss[PM_ROOM] = {0};
        pm_series_monomials(taylor->algebra, whitened->before + i, monomials);
        for (int k = 0; k < dimension; k++)
            miss[k] = whitened->after[i + (size_t)k] -
                      pm_series_dot(taylor->algebra.count, pm_taylor_output(taylor, k), monomials);
        for (int k = 0; k < dimension; k++)
            pm_series_add((size_t)dimension, miss[k] / freedom, miss, regression->misses.at[k]);
        pm_matrix_apply(&weights, transverse, miss, miss);
        sum += pm_series_dot((size_t)transverse, miss, miss);
    }
    regression->residual = sqrt(sum / freedom / transverse);
}

static polymap_status regress(polymap_context *context, pm_arena *scratch, const pm_pairs *pairs,
                              int kept_energy, pm_regression *regression)
{
    polymap_taylor *taylor = regression->taylor;
    const int dimension = pairs->dimension;
    const int time = kept_energy == PM_NO_ENERGY ? -1 : pm_conjugate(kept_energy);
    const int flat = whiten(pm_covariance(pairs->before, pairs->count, dimension, taylor->entrance),
                            dimension, time, &regression->whitening);
    if (flat >= 0)
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the pairs do not span the space: coordinate %d (%s) of the starting points "
                       "is constant, or follows from the others. Vary it on its own, as 'polymap "
                       "sample' does, or fit in fewer variables%s",
                       flat + 1, pm_coordinate_in(taylor->variables, dimension, flat),
                       pm_has_time(dimension) &&
                               flat == pm_conjugate(polymap_variables_energy(taylor->variables))
                           ? ". The time matters because the energy changes; if there is no RF, "
                             "check that each row is one particle, tracked without radiation"
                           : "");
    pm_pairs whitened;
    double *monomials = pm_series_alloc(taylor->algebra, scratch, 1);
    if (!monomials || !pm_pairs_init(&whitened, scratch, dimension, pairs->count))
        return pm_out_of_memory(context);
    for (size_t i = 0; i < pairs->count * (size_t)dimension; i += (size_t)dimension) {
        for (int k = 0; k < dimension; k++) {
            const size_t at = i + (size_t)k;
            whitened.before[at] = pairs->before[at] - taylor->entrance[k];
            whitened.after[at] = pairs->after[at] - (k == time ? pairs->before[at] : 0);
        }
        pm_matrix_apply(&regression->whitening, dimension, whitened.before + i,
                        whitened.before + i);
    }
    PM_TRY(solve(context, scratch, &whitened, regression));
    measure_misses(&whitened, monomials, regression);
    if (!pm_vector_substitute(taylor->algebra, &regression->whitening, taylor->terms))
        return pm_out_of_memory(context);
    if (kept_energy != PM_NO_ENERGY) {
        memset(pm_taylor_output(taylor, kept_energy), 0, taylor->algebra.count * sizeof(double));
        for (int k = PM_LONGITUDINAL; k < dimension; k++) {
            pm_taylor_output(taylor, k)[0] += taylor->entrance[k];
            pm_taylor_output(taylor, k)[1 + k] = 1;
        }
    }
    return POLYMAP_OK;
}

polymap_status pm_regress(polymap_context *context, const pm_pairs *pairs, int kept_energy,
                          polymap_variables variables, pm_regression *regression)
{
    int degree = HIGHEST_DEGREE;
    while (degree > 1 && (PAIRS_PER_TERM * pm_term_count(pairs->dimension, degree) > pairs->count ||
                          pm_term_count(pairs->dimension, degree) > MOST_TERMS))
        degree--;
    regression->taylor = pm_taylor_new(pairs->dimension, degree);
    if (!regression->taylor)
        return pm_out_of_memory(context);
    regression->taylor->variables = variables;
    pm_arena scratch = {0};
    const polymap_status status = regress(context, &scratch, pairs, kept_energy, regression);
    pm_arena_release(&scratch);
    return status;
}
