#include "paper/cbh.h"

#include "base/checks.h"
#include "paper/generators.h"
#include "series/poisson.h"

#include <string.h>

/* The series in `work`. */
enum {
    SUM,
    GENERATOR,
    FIELD,
    SPARE = FIELD + PM_PAPER_DIMENSION,
    WORK_SERIES = SPARE + PM_PAPER_WORK
};

static double *series(const pm_cbh *cbh, int which)
{
    return cbh->work + pm_at(cbh->algebra, which);
}

/* The CBH sum of the 23 generators through degree 4, with or without the brackets. */
static const double *sum_generators(const pm_cbh *cbh, const pm_paper *paper, bool brackets)
{
    const pm_algebra algebra = cbh->algebra;
    double *sum = series(cbh, SUM);
    double *generator = series(cbh, GENERATOR);
    memset(sum, 0, algebra.count * sizeof *sum);
    for (int number = 1; number <= POLYMAP_PAPER_FACTORS; number++) {
        double kick_terms[PM_PAPER_KICK_TERMS];
        const pm_paper_factor factor =
            pm_paper_factor_at(paper, PM_PAPER_DIMENSION, number, kick_terms);
        pm_paper_generator(&factor, algebra, generator, series(cbh, SPARE));
        if (brackets) {
            pm_hamiltonian_field(algebra, sum, 3, 3, series(cbh, FIELD));
            pm_bracket_add(algebra, 0.5, series(cbh, FIELD), generator, sum, series(cbh, SPARE));
        }
        pm_series_add(algebra.count, 1, generator, sum);
    }
    return sum + POLYMAP_PAPER_FIRST_INDEX;
}

static size_t first_of(int degree)
{
    return pm_term_count(PM_PAPER_DIMENSION, degree - 1) - POLYMAP_PAPER_FIRST_INDEX;
}

bool pm_cbh_init(pm_cbh *cbh, pm_arena *arena)
{
    if (!pm_basis_init(&cbh->basis, arena, PM_PAPER_DIMENSION, 4))
        return false;
    cbh->algebra = pm_algebra_at(&cbh->basis, 4);
    cbh->work = pm_series_alloc(cbh->algebra, arena, WORK_SERIES);
    for (int degree = 3; degree <= 4; degree++) {
        const size_t first = first_of(degree);
        const size_t size = first_of(degree + 1) - first;
        double *matrix = cbh->factored[degree - 3] = pm_doubles(arena, size * size);
        lapack_int *pivots = cbh->pivots[degree - 3] = pm_arena_alloc(arena, size, sizeof *pivots);
        if (!cbh->work || !matrix || !pivots)
            return false;
        /* The cubic terms that h21 and h22 have without any b cancel in the sum. */
        for (size_t j = 0; j < size; j++) {
            pm_paper unit = {.scale = 1};
            unit.b[first + j] = 1;
            memcpy(matrix + j * size, sum_generators(cbh, &unit, false) + first,
                   size * sizeof *matrix);
        }
        const lapack_int n = (lapack_int)size;
        (void)LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, n, n, matrix, n, pivots);
    }
    return true;
}

void pm_cbh_solve(const pm_cbh *cbh, const double *a, double *b)
{
    pm_paper paper = {.scale = 1};
    for (int degree = 3; degree <= 4; degree++) {
        const size_t first = first_of(degree);
        const size_t end = first_of(degree + 1);
        const double *so_far = sum_generators(cbh, &paper, true);
        for (size_t i = first; i < end; i++)
            paper.b[i] = a[i] - so_far[i];
        const lapack_int n = (lapack_int)(end - first);
        (void)LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, 1, cbh->factored[degree - 3], n,
                                  cbh->pivots[degree - 3], paper.b + first, n);
    }
    for (size_t i = 0; i < POLYMAP_PAPER_COEFFICIENTS; i++)
        b[i] = paper.b[i] + 0.0; /* turns -0 into 0 */
}

static polymap_status solve(pm_call *call, const double *a, double *b)
{
    PM_REQUIRE(call->context, a);
    PM_REQUIRE(call->context, b);
    PM_TRY(pm_check_finite(call->context, "the a-coefficients", a, POLYMAP_PAPER_COEFFICIENTS));
    pm_cbh cbh;
    if (!pm_cbh_init(&cbh, &call->scratch))
        return pm_out_of_memory(call->context);
    double solved[POLYMAP_PAPER_COEFFICIENTS];
    pm_cbh_solve(&cbh, a, solved);
    if (!pm_all_finite(solved, POLYMAP_PAPER_COEFFICIENTS))
        return pm_fail(call->context, POLYMAP_ENUMERIC, "the b-coefficients overflow");
    memcpy(b, solved, sizeof solved);
    return POLYMAP_OK;
}

polymap_status polymap_paper_solve(polymap_context *context, const double *a, double *b)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, solve(&call, a, b));
}
