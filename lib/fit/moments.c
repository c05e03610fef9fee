#include "fit/moments.h"

#include <cblas.h>

/* A monomial is a product of one in the first half of the variables and one in the second, so the
 * sums over a batch of points are products of two small matrices. */
enum { BATCH = 128, SHARES = 8 };

typedef struct {
    pm_algebra algebra, halves[2];
    const double *points, *values;
    size_t count;
    int columns;
    size_t product_size;
} job;

/* The second halves of one degree pair with the first halves up to the degree that is left. */
static size_t partners(const job *work, int degree)
{
    return pm_term_count(work->halves[0].variables, work->algebra.order - degree);
}

static void add_batch(const job *work, size_t start, size_t size, double *products, double *space)
{
    const pm_algebra first = work->halves[0];
    const pm_algebra second = work->halves[1];
    const size_t columns = (size_t)work->columns;
    const size_t width = second.count * columns;
    double *left = space;
    double *right = left + BATCH * first.count;
    double *plain = right + BATCH * width;
    for (size_t n = 0; n < size; n++) {
        const double *point = work->points + (start + n) * (size_t)work->algebra.variables;
        pm_series_monomials(first, point, left + n * first.count);
        pm_series_monomials(second, point + first.variables,
                            work->values ? plain : right + n * width);
        for (size_t i = 0; work->values && i < second.count; i++)
            for (size_t c = 0; c < columns; c++)
                right[n * width + i * columns + c] =
                    plain[i] * work->values[(start + n) * columns + c];
    }
    for (int degree = 0; degree <= work->algebra.order; degree++) {
        const size_t begin = pm_term_count(second.variables, degree - 1) * columns;
        const int rows = (int)(pm_term_count(second.variables, degree) * columns - begin);
        const int length = (int)partners(work, degree);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, length, rows, (int)size, 1, left,
                    (int)first.count, right + begin, (int)width, 1, products, length);
        products += (size_t)rows * (size_t)length;
    }
}

static void scatter(const job *work, const double *products, double *sums)
{
    const pm_algebra first = work->halves[0];
    const pm_algebra second = work->halves[1];
    for (size_t j = 0; j < second.count; j++) {
        const pm_monomial *tail = &second.basis->monomials[j];
        const size_t length = partners(work, tail->degree);
        for (size_t i = 0; i < length; i++) {
            int exponents[PM_ROOM] = {0};
            for (int k = 0; k < work->algebra.variables; k++)
                exponents[k] = k < first.variables ? first.basis->monomials[i].exponents[k]
                                                   : tail->exponents[k - first.variables];
            const size_t index = pm_term_index(work->algebra.variables, exponents);
            for (int c = 0; c < work->columns; c++)
                sums[pm_at(work->algebra, c) + index] = products[(size_t)c * length + i];
        }
        products += length * (size_t)work->columns;
    }
}

bool pm_sum_moments(int threads, pm_algebra algebra, const double *points, size_t count,
                    const double *values, int columns, double *sums)
{
    pm_arena scratch = {0};
    job work = {algebra, {{0}}, points, values, count, columns, pm_at(algebra, columns)};
    pm_basis halves[2];
    for (int h = 0; h < 2; h++)
        if (pm_basis_init(&halves[h], &scratch, (algebra.variables + 1 - h) / 2, algebra.order))
            work.halves[h] = pm_algebra_at(&halves[h], algebra.order);
    const size_t space = BATCH * (work.halves[0].count + pm_at(work.halves[1], columns + 1));
    double *products = pm_doubles(&scratch, SHARES * work.product_size);
    double *spaces = pm_doubles(&scratch, (threads > 1 ? SHARES : 1) * space);
    const bool ready = !scratch.failed;
    if (ready) {
#pragma omp parallel for num_threads(threads < SHARES ? threads : SHARES) if (threads > 1)
        for (size_t share = 0; share < SHARES; share++) {
            const pm_fpenv host = pm_fpenv_enter();
            for (size_t start = share * BATCH; start < count; start += (size_t)SHARES * BATCH)
                add_batch(&work, start, count - start < BATCH ? count - start : BATCH,
                          products + share * work.product_size,
                          spaces + (threads > 1 ? share : 0) * space);
            pm_fpenv_leave(host);
        }
        for (size_t share = 1; share < SHARES; share++)
            pm_series_add(work.product_size, 1, products + share * work.product_size, products);
        scatter(&work, products, sums);
    }
    pm_arena_release(&scratch);
    return ready;
}
