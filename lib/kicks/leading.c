#include "kicks/leading.h"

#include "base/random.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* The sums of the products of the moves, in the coordinates v. */
static pm_matrix products_of_moves(const pm_pairs *pairs, pm_matrix frame)
{
    const size_t width = (size_t)pairs->dimension;
    const pm_matrix back = pm_matrix_symplectic_inverse(frame);
    pm_matrix products = pm_matrix_zero(pairs->dimension);
    for (size_t i = 0; i < pairs->count * width; i += width) {
        double move[PM_ROOM] = {0};
        for (size_t k = 0; k < width; k++)
            move[k] = pairs->after[i + k] - pairs->before[i + k];
        pm_matrix_apply(&back, pairs->dimension, move, move);
        for (size_t k = 0; k < width; k++)
            pm_series_add(width, move[k], move, products.at[k]);
    }
    return products;
}

/* Sets the angles, and returns the share of the transverse moves' squares that lies across them. */
static double aim(const pm_pairs *pairs, int kept_energy, pm_leading_kick *kick)
{
    const pm_matrix products = products_of_moves(pairs, kick->frame);
    double all = 0;
    double across = 0;
    for (int q = 0; q < pm_oscillating(pairs->dimension, kept_energy); q += 2) {
        const double qq = products.at[q][q], qp = products.at[q][q + 1];
        const double pp = products.at[q + 1][q + 1];
        kick->angles[q / 2] = atan2(-2 * qp, pp - qq) / 2;
        if (q < pm_transverse(pairs->dimension)) {
            all += qq + pp;
            across += (qq + pp - hypot(2 * qp, pp - qq)) / 2;
        }
    }
    return across / all;
}

/* With the products D, the eigenvectors of D - J D J^T come in pairs v and J v of opposite
 * eigenvalues. Those of the positive ones commute, and span the plane in which a kick moves. */
static bool rotate_to_moves(const pm_pairs *pairs, pm_matrix *frame)
{
    enum { N = PM_TRANSVERSE, WORK = 16 * N };
    const pm_matrix products = products_of_moves(pairs, *frame);
    double vectors[N][N], values[N], work[WORK];
    for (int i = 0; i < N; i++)
        for (int j = 0; j < N; j++)
            vectors[i][j] = products.at[i][j] - pm_bracket_sign(i) * pm_bracket_sign(j) *
                                                    products.at[pm_conjugate(i)][pm_conjugate(j)];
    if (LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', N, (double *)vectors, N, values, work,
                           WORK) != 0)
        return false;
    pm_matrix rotation = pm_matrix_identity(pairs->dimension);
    for (int q = 0; q < N; q += 2)
        for (int k = 0; k < N; k++) {
            const double *momentum = vectors[N - 1 - q / 2];
            rotation.at[k][q + 1] = momentum[k];
            rotation.at[k][q] = pm_bracket_sign(k) * momentum[pm_conjugate(k)];
        }
    *frame = pm_matrix_multiply(*frame, rotation);
    return true;
}

bool pm_find_leading_kick(const pm_pairs *pairs, int kept_energy, bool may_couple,
                          pm_leading_kick *kick)
{
    /* In a ring, nearly half lies across any direction. */
    const double most_across = 0.03;
    const double rounding = 1e-14;
    if (!kick->has_frame)
        kick->frame = pm_matrix_identity(pairs->dimension);
    const double across = aim(pairs, kept_energy, kick);
    pm_leading_kick coupled = {.has_frame = true, .frame = kick->frame};
    if (may_couple && pm_transverse(pairs->dimension) == PM_TRANSVERSE && across > rounding &&
        rotate_to_moves(pairs, &coupled.frame) &&
        aim(pairs, kept_energy, &coupled) < fmin(across / 2, most_across)) {
        *kick = coupled;
        return true;
    }
    return across < most_across;
}

bool pm_leading_kick_of(const polymap_taylor *nonlinear, double radius, int kept_energy,
                        bool may_couple, pm_leading_kick *kick, bool *failed)
{
    enum { POINTS = 64 };
    const int dimension = nonlinear->algebra.variables;
    double before[POINTS * PM_ROOM] = {0}, after[POINTS * PM_ROOM];
    uint64_t state = 0;
    for (int i = 0; i < POINTS * dimension; i++)
        before[i] = i % dimension < pm_transverse(dimension)
                        ? radius * (2 * pm_random_fraction(&state) - 1)
                        : 0;
    for (int i = 0; kick->has_frame && i < POINTS * dimension; i += dimension)
        pm_matrix_apply(&kick->frame, dimension, before + i, before + i);
    memcpy(after, before, sizeof after);
    *failed = polymap_taylor_evaluate(NULL, nonlinear, after, POINTS, dimension, 1) != POLYMAP_OK;
    return !*failed && pm_find_leading_kick(&(pm_pairs){dimension, POINTS, before, after, NULL},
                                            kept_energy, may_couple, kick);
}
