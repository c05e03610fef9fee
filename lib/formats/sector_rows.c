/* Whether a sectormap was written with SECTORACC, which the file does not say. */
#include "formats/sector_rows.h"

#include <math.h>

pm_matrix pm_listed_matrix(const pm_term *terms, const pm_listed_map *row)
{
    pm_matrix matrix = pm_matrix_zero(row->dimension);
    for (const pm_term *term = terms + row->first; term < terms + row->first + row->count; term++) {
        int degree = 0;
        int variable = 0;
        for (int k = 0; k < row->dimension; k++) {
            degree += term->exponents[k];
            variable = term->exponents[k] > 0 ? k : variable;
        }
        if (degree == 1)
            matrix.at[term->output][variable] = term->value;
    }
    return matrix;
}

static bool is_like_a_drift(pm_matrix matrix, double length)
{
    const double miss = fabs(matrix.at[0][1] - length) + fabs(matrix.at[2][3] - length);
    return miss < 1e-4 * (1 + length);
}

/* Past a cavity, accumulated rows all end with the same energy. Rows of their own would do so only
 * as equal cells, or with a cavity at the very start of each, where R66 is 1. */
static bool repeats_a_cavity(pm_matrix matrix, pm_matrix before)
{
    const int energy = PM_LONGITUDINAL + 1;
    bool same = matrix.at[energy][PM_LONGITUDINAL] != 0 && matrix.at[energy][energy] != 1;
    for (int k = 0; k < matrix.dimension; k++)
        same = same && matrix.at[energy][k] == before.at[energy][k];
    const double slip = matrix.at[PM_LONGITUDINAL][energy];
    return same && fabs(slip - before.at[PM_LONGITUDINAL][energy]) > 1e-3 * fabs(slip);
}

static double slip_of(const pm_term *terms, const pm_listed_map *row)
{
    return pm_listed_matrix(terms, row).at[PM_LONGITUDINAL][PM_LONGITUDINAL + 1];
}

/* Over a long stretch, R56 is roughly in proportion to its length. This is the most by which the
 * rows miss that, relative to the R56 of the whole line. */
static double miss_of_even_slip(const pm_term *terms, const pm_listed_map *rows, size_t count,
                                bool accumulated)
{
    double whole = 0;
    for (size_t row = accumulated ? count - 1 : 0; row < count; row++)
        whole += slip_of(terms, &rows[row]);
    double miss = 0;
    for (size_t row = 0; row < count; row++) {
        const double start = accumulated || row == 0 ? 0 : rows[row - 1].position;
        const double share = (rows[row].position - start) / rows[count - 1].position;
        const double own = fabs(slip_of(terms, &rows[row]) / whole - share);
        miss = isnan(own) ? INFINITY : fmax(miss, own);
    }
    return miss;
}

/* A drift or a thin element has R12 = R34 = its length. That shows in a row itself, or with
 * SECTORACC in its ratio to the row before. */
pm_row_cover pm_judge_rows(const pm_listing *listing, size_t first)
{
    const pm_listed_map *rows = listing->maps + first;
    const size_t count = listing->pass_size;
    bool accumulates = false;
    for (size_t row = 1; row < count; row++) {
        const double length = rows[row].position - rows[row - 1].position;
        const pm_matrix matrix = pm_listed_matrix(listing->terms, &rows[row]);
        const pm_matrix before = pm_listed_matrix(listing->terms, &rows[row - 1]);
        const bool alone = is_like_a_drift(matrix, length);
        const bool as_ratio = is_like_a_drift(
            pm_matrix_multiply(matrix, pm_matrix_symplectic_inverse(before)), length);
        if (alone && !as_ratio)
            return PM_FROM_ROW_BEFORE;
        accumulates = accumulates || (as_ratio && !alone) || repeats_a_cavity(matrix, before);
    }
    if (accumulates)
        return PM_FROM_START;
    const double plain = miss_of_even_slip(listing->terms, rows, count, false);
    const double accumulated = miss_of_even_slip(listing->terms, rows, count, true);
    return plain > 0.05 && isfinite(plain) && accumulated < plain / 4 ? PM_LIKELY_FROM_START
                                                                      : PM_LIKELY_FROM_ROW_BEFORE;
}
