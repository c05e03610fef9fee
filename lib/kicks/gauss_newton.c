#include "kicks/gauss_newton.h"

#include "fit/moments.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* A miss in the conjugate of v, weighted, is this times the derivative by the scaled variable v. */
static double gradient_weight(const pm_fitter *fitter, int v)
{
    return fitter->weights.at[pm_conjugate(v)][pm_conjugate(v)] / fitter->scales[v];
}

static void find_midpoints(pm_fitter *fitter)
{
    const pm_pairs pairs = fitter->pairs;
    const size_t dimension = (size_t)pairs.dimension;
    const size_t width = (size_t)fitter->splitter->algebra.variables;
    const int energy = fitter->splitter->kept_energy;
    double squares[PM_ROOM] = {0}; /* of a plane in its first coordinate, or of a knob */
    for (size_t i = 0; i < pairs.count * width; i++) {
        const size_t v = i % width, at = i / width * dimension + v;
        if (v >= dimension)
            fitter->midpoints[i] = pairs.settings[i / width * (width - dimension) + v - dimension];
        else if (energy == PM_NO_ENERGY || (int)v != pm_conjugate(energy))
            fitter->midpoints[i] = (pairs.before[at] + pairs.after[at]) / 2;
        squares[v < dimension ? v - v % 2 : v] += fitter->midpoints[i] * fitter->midpoints[i];
    }
    for (size_t v = 0; v < width; v++) {
        const double size = sqrt(squares[v < dimension ? v - v % 2 : v] / (double)pairs.count);
        fitter->scales[v] = size > 0 ? size : fitter->scales[0];
    }
    for (size_t i = 0; i < pairs.count * width; i++)
        fitter->midpoints[i] /= fitter->scales[i % width];
}

/* Each plane's miss counts relative to its size. A narrow longitudinal plane must not outweigh the
 * transverse ones, and without RF the time has no size: it counts as the transverse miss that the
 * same error of phi would make, less a margin, since it never acts back. */
static void choose_weights(pm_fitter *fitter)
{
    const double *scales = fitter->scales;
    for (int v = 0; v < fitter->pairs.dimension; v++)
        fitter->weights.at[v][v] =
            v < pm_transverse(fitter->pairs.dimension)
                ? 1 / scales[v]
                : scales[v] / fmax(scales[v] * scales[v], scales[0] * scales[PM_VERTICAL]);
    const int energy = fitter->splitter->kept_energy;
    if (energy != PM_NO_ENERGY) {
        const int time = pm_conjugate(energy);
        fitter->weights.at[energy][energy] = 0;
        fitter->weights.at[time][time] = 0.1 * scales[energy] / (scales[0] * scales[PM_VERTICAL]);
    }
}

static void list_unknowns(pm_fitter *fitter, const bool *blocks)
{
    const pm_splitter *splitter = fitter->splitter;
    fitter->unknown_count = 0;
    for (size_t i = 0; i < splitter->algebra.count; i++)
        if (pm_splitter_holds(splitter, i) && blocks[splitter->blocks[i]])
            fitter->unknowns[fitter->unknown_count++] = i;
}

bool pm_fitter_init(pm_fitter *fitter, pm_arena *arena, int threads, const pm_splitter *splitter,
                    pm_pairs pairs, const bool *most_blocks)
{
    const pm_algebra algebra = splitter->algebra;
    const size_t numbers = pairs.count * (size_t)pairs.dimension;
    const int moment_degree = 2 * (algebra.order - 1);
    *fitter = (pm_fitter){
        .splitter = splitter,
        .pairs = pairs,
        .weights = pm_matrix_zero(pairs.dimension),
        .midpoints = pm_doubles(arena, pairs.count * (size_t)algebra.variables),
        .moments = pm_doubles(arena, pm_term_count(algebra.variables, moment_degree)),
        .unknowns = pm_arena_alloc(arena, algebra.count, sizeof *fitter->unknowns),
        .norms = pm_series_alloc(algebra, arena, 1),
        .misses = pm_doubles(arena, numbers),
        .sums = pm_series_alloc(algebra, arena, pairs.dimension),
        .step = pm_series_alloc(algebra, arena, 1),
        .start = pm_series_alloc(algebra, arena, 1),
    };
    if (arena->failed ||
        !pm_basis_init(&fitter->moment_basis, arena, algebra.variables, moment_degree))
        return false;
    list_unknowns(fitter, most_blocks);
    fitter->cholesky = pm_doubles(arena, fitter->unknown_count * fitter->unknown_count);
    find_midpoints(fitter);
    choose_weights(fitter);
    return fitter->cholesky &&
           pm_sum_moments(threads, pm_algebra_at(&fitter->moment_basis, moment_degree),
                          fitter->midpoints, pairs.count, NULL, 1, fitter->moments);
}

/* The lower triangle. The derivatives of two monomials multiply to a third, whose sum over the
 * pairs is a moment. */
static void fill_normal_matrix(pm_fitter *fitter, double ridge)
{
    const pm_basis *basis = &fitter->splitter->basis;
    const size_t n = fitter->unknown_count;
    for (size_t j = 0; j < n; j++) {
        double *column = fitter->cholesky + j * n;
        memset(column + j, 0, (n - j) * sizeof *column);
        for (int v = 0; v < fitter->pairs.dimension; v++) {
            const int power = basis->monomials[fitter->unknowns[j]].exponents[v];
            if (power == 0)
                continue;
            const double weight = power * gradient_weight(fitter, v) * gradient_weight(fitter, v);
            const size_t lowered = pm_basis_lower(basis, fitter->unknowns[j], v);
            for (size_t i = j; i < n; i++) {
                const int other = basis->monomials[fitter->unknowns[i]].exponents[v];
                if (other > 0)
                    column[i] += weight * other *
                                 fitter->moments[pm_basis_product(
                                     &fitter->moment_basis, lowered,
                                     pm_basis_lower(basis, fitter->unknowns[i], v))];
            }
        }
        fitter->norms[j] = column[j] > 0 ? sqrt(column[j]) : 1;
    }
    for (size_t j = 0; j < n; j++) {
        double *column = fitter->cholesky + j * n;
        for (size_t i = j; i < n; i++)
            column[i] /= fitter->norms[i] * fitter->norms[j];
        column[j] += ridge;
    }
}

size_t pm_fitter_select(pm_fitter *fitter, const bool *blocks)
{
    /* With well-spread pairs the squared pivots stay above 1e-8, even at order 11. */
    const double ridges[] = {1e-14, 1e-10, 1e-6, 1};
    const double least_pivot = 1e-6;
    list_unknowns(fitter, blocks);
    const size_t n = fitter->unknown_count;
    size_t undetermined = 0;
    for (size_t attempt = 0; n > 0 && attempt < sizeof ridges / sizeof *ridges; attempt++) {
        fill_normal_matrix(fitter, ridges[attempt]);
        const lapack_int failed = LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (lapack_int)n,
                                                      fitter->cholesky, (lapack_int)n);
        for (size_t j = 0; !undetermined && j < n; j++)
            if (j + 1 == (size_t)failed || !(fitter->cholesky[j * n + j] > least_pivot))
                undetermined = fitter->unknowns[j];
        if (!failed)
            break;
    }
    return undetermined;
}

/* One unit of an unknown, as a coefficient of phi. */
static double unit_of(const pm_fitter *fitter, size_t unknown)
{
    const pm_basis *basis = &fitter->splitter->basis;
    double size = fitter->norms[unknown];
    for (int v = 0; v < basis->variables; v++)
        for (int i = 0; i < basis->monomials[fitter->unknowns[unknown]].exponents[v]; i++)
            size *= fitter->scales[v];
    return 1 / size;
}

/* Sets `step` from `misses`. False when out of memory. */
static bool solve_for_step(pm_fitter *fitter, int threads)
{
    const pm_basis *basis = &fitter->splitter->basis;
    const pm_algebra gradients = pm_algebra_at(basis, basis->degree - 1);
    if (!pm_sum_moments(threads, gradients, fitter->midpoints, fitter->pairs.count, fitter->misses,
                        fitter->pairs.dimension, fitter->sums))
        return false;
    for (size_t j = 0; j < fitter->unknown_count; j++) {
        double sum = 0;
        for (int v = 0; v < fitter->pairs.dimension; v++) {
            const int power = basis->monomials[fitter->unknowns[j]].exponents[v];
            const int moved = pm_conjugate(v);
            if (power > 0)
                sum += pm_bracket_sign(v) * power * gradient_weight(fitter, v) *
                       fitter->weights.at[moved][moved] *
                       fitter->sums[pm_at(gradients, moved) +
                                    pm_basis_lower(basis, fitter->unknowns[j], v)];
        }
        fitter->step[j] = sum / fitter->norms[j];
    }
    const lapack_int n = (lapack_int)fitter->unknown_count;
    (void)LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', n, 1, fitter->cholesky, n, fitter->step, n);
    return true;
}

static double error_after(const polymap_context *context, pm_fitter *fitter, pm_product *product,
                          double length)
{
    for (size_t j = 0; j < fitter->unknown_count; j++) {
        const size_t i = fitter->unknowns[j];
        product->phi[i] =
            fitter->start[i] + (length > 0 ? length * fitter->step[j] * unit_of(fitter, j) : 0);
    }
    pm_split(fitter->splitter, product);
    return pm_pairs_error(context, &fitter->pairs, fitter->splitter, product, &fitter->weights,
                          fitter->misses);
}

polymap_status pm_fitter_improve(polymap_context *context, pm_fitter *fitter, pm_product *product,
                                 double gain, double progress, double *error)
{
    enum { MOST_STEPS = 200, MOST_HALVINGS = 6 };
    const size_t bytes = fitter->splitter->algebra.count * sizeof *product->phi;
    memcpy(fitter->start, product->phi, bytes);
    double least = error_after(context, fitter, product, 0);
    for (int steps = 0; steps < MOST_STEPS && isfinite(least) && least > 0; steps++) {
        PM_TRY(pm_progress(context, progress));
        if (!solve_for_step(fitter, pm_threads(context)))
            return pm_out_of_memory(context);
        double tried = INFINITY;
        for (int halvings = 0; halvings <= MOST_HALVINGS && tried >= least; halvings++)
            tried = error_after(context, fitter, product, ldexp(1, -halvings));
        if (tried >= least) {
            memcpy(product->phi, fitter->start, bytes);
            pm_split(fitter->splitter, product);
            break;
        }
        memcpy(fitter->start, product->phi, bytes);
        const bool settled = tried > (1 - gain) * least;
        least = tried;
        if (settled)
            break;
    }
    if (isnan(least))
        return pm_out_of_memory(context);
    *error = least;
    return POLYMAP_OK;
}

void pm_fitter_weigh_blocks(const pm_fitter *fitter, const pm_product *product, double *squares)
{
    /* The pivot is the part of a monomial that the earlier ones cannot stand in for. */
    const size_t n = fitter->unknown_count;
    for (size_t j = 0; j < n; j++) {
        const size_t i = fitter->unknowns[j];
        const double size = product->phi[i] / unit_of(fitter, j) * fitter->cholesky[j * n + j];
        squares[fitter->splitter->blocks[i]] += size * size / (double)fitter->pairs.count;
    }
}
