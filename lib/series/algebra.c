#include "series/algebra.h"

#include <math.h>
#include <string.h>

pm_algebra pm_algebra_at(const pm_basis *basis, int order)
{
    return (pm_algebra){basis, basis->variables, order, pm_term_count(basis->variables, order)};
}

double *pm_series_alloc(pm_algebra algebra, pm_arena *arena, int size)
{
    return pm_doubles(arena, pm_at(algebra, size));
}

void pm_series_identity(pm_algebra algebra, double *vector)
{
    memset(vector, 0, pm_at(algebra, algebra.variables) * sizeof *vector);
    for (int k = 0; k < algebra.variables; k++)
        vector[pm_at(algebra, k) + 1 + (size_t)k] = 1;
}

void pm_series_copy(const double *from, size_t from_count, double *to, size_t to_count)
{
    for (size_t i = 0; i < to_count; i++)
        to[i] = i < from_count ? from[i] : 0;
}

void pm_series_add(size_t count, double scale, const double *a, double *sum)
{
    for (size_t i = 0; i < count; i++)
        sum[i] += scale * a[i];
}

/* sum += factor times monomial i times the terms of `b` from j up to `end`. */
static inline void add_term_times(const pm_basis *basis, size_t i, double factor, const double *b,
                                  size_t j, size_t end, double *restrict sum)
{
    enum { GROUP = 4 };
    const pm_keys *keys = basis->keys;
    const uint32_t *high = basis->high_index + keys[i].high;
    const uint32_t *low = basis->low_index + keys[i].low;
    /* The places differ, so a group's loads need not wait for its stores. */
    for (; j + GROUP <= end; j += GROUP) {
        size_t places[GROUP];
        double sums[GROUP];
#pragma GCC unroll 8
        for (size_t k = 0; k < GROUP; k++) {
            places[k] = (size_t)high[keys[j + k].high] + low[keys[j + k].low];
            sums[k] = sum[places[k]] + factor * b[j + k];
        }
#pragma GCC unroll 8
        for (size_t k = 0; k < GROUP; k++)
            sum[places[k]] = sums[k];
    }
    for (; j < end; j++)
        sum[high[keys[j].high] + low[keys[j].low]] += factor * b[j];
}

/* Multiplies the terms of `a` from `first` on by the first `b_count` terms of `b`. */
static void multiply_add(const pm_basis *basis, int order, double scale, const double *a,
                         size_t first, const double *b, size_t b_count, double *restrict sum)
{
    size_t b_first = 0;
    while (b_first < b_count && b[b_first] == 0)
        b_first++;
    while (b_count > b_first && b[b_count - 1] == 0)
        b_count--;
    if (b_first == b_count)
        return;
    const pm_monomial *monomials = basis->monomials;
    size_t i = first;
    for (int degree = 0; degree <= order - monomials[b_first].degree; degree++) {
        const size_t fitting = pm_term_count(basis->variables, order - degree);
        const size_t b_end = fitting < b_count ? fitting : b_count;
        for (const size_t end = pm_term_count(basis->variables, degree); i < end; i++) {
            if (a[i] == 0)
                continue;
            add_term_times(basis, i, scale * a[i], b, b_first, b_end, sum);
        }
    }
}

void pm_series_multiply_add(pm_algebra algebra, double scale, const double *a, const double *b,
                            double *sum)
{
    multiply_add(algebra.basis, algebra.order, scale, a, 0, b, algebra.count, sum);
}

void pm_series_scale(pm_algebra algebra, const double *b, double *a, double *work)
{
    memset(work, 0, algebra.count * sizeof *work);
    pm_series_multiply_add(algebra, 1, b, a, work);
    memcpy(a, work, algebra.count * sizeof *a);
}

void pm_series_power(pm_algebra algebra, double exponent, double *a, double *work)
{
    /* Horner's scheme on the binomial series about the constant term. */
    const double base = a[0];
    double *rest = memcpy(work + algebra.count, a, algebra.count * sizeof *a);
    rest[0] = 0;
    memset(a, 0, algebra.count * sizeof *a);
    for (int n = algebra.order; n >= 0; n--) {
        memset(work, 0, algebra.count * sizeof *work);
        pm_series_multiply_add(algebra, (exponent - n) / ((n + 1) * base), rest, a, work);
        memcpy(a, work, algebra.count * sizeof *a);
        a[0] += pow(base, exponent);
    }
}

void pm_series_derivative(pm_algebra algebra, const double *a, int variable, double *derivative)
{
    const size_t below_top = pm_term_count(algebra.variables, algebra.order - 1);
    for (size_t i = 0; i < below_top; i++)
        derivative[i] = (algebra.basis->monomials[i].exponents[variable] + 1) *
                        a[pm_basis_raise(algebra.basis, i, variable)];
    memset(derivative + below_top, 0, (algebra.count - below_top) * sizeof *derivative);
}

void pm_series_shift(pm_algebra algebra, const double *offset, double *a)
{
    /* Repeated synthetic division, a variable at a time. */
    for (int v = 0; v < algebra.variables; v++)
        for (int pass = 0; offset[v] != 0 && pass < algebra.order; pass++)
            for (size_t i = algebra.count - 1; i > 0; i--)
                if (algebra.basis->monomials[i].exponents[v] > pass)
                    a[pm_basis_lower(algebra.basis, i, v)] += offset[v] * a[i];
}

void pm_series_monomials(pm_algebra algebra, const double *point, double *values)
{
    /* The monomials of a degree are z_v times the tail of those of the degree below, for each v. */
    values[0] = 1;
    size_t tails[PM_ROOM] = {0};
    size_t next = 1;
    for (int degree = 1; degree <= algebra.order; degree++) {
        const size_t end = next;
        for (int v = 0; v < algebra.variables; v++) {
            const double *restrict tail = values + tails[v];
            double *restrict products = values + next;
            const size_t length = end - tails[v];
            const double z = point[v];
#pragma omp simd
            for (size_t i = 0; i < length; i++)
                products[i] = z * tail[i];
            tails[v] = next;
            next += length;
        }
    }
}

double pm_series_dot(size_t count, const double *a, const double *b)
{
    /* Independent sums hide the latency of addition. The small, high-order terms go first. */
    enum { SUMS = 8 };
    double sums[SUMS] = {0};
    for (; count >= (size_t)2 * SUMS; count -= SUMS)
#pragma GCC unroll 8
        for (size_t k = 0; k < SUMS; k++)
            sums[k] += a[count - SUMS + k] * b[count - SUMS + k];
    double total = 0;
    for (size_t k = 0; k < SUMS; k++)
        total += sums[k];
    while (count-- > 0)
        total += a[count] * b[count];
    return total;
}

typedef struct {
    pm_algebra outer_algebra, algebra;
    const double *outer, *inner;
} composition;

/* Horner's scheme over the tree of monomials. Everything below the monomial `index` is later
 * multiplied by it, so its degree comes off the order that is needed here. */
static size_t compose_below(const composition *job, size_t index, int first_variable,
                            double *result, double *work)
{
    const pm_basis *outer_basis = job->outer_algebra.basis;
    const int degree = outer_basis->monomials[index].degree;
    const int order = job->algebra.order - degree;
    result[0] = job->outer[index];
    size_t count = 1;
    if (order == 0 || degree == job->outer_algebra.order)
        return count;
    for (int v = first_variable; v < outer_basis->variables; v++) {
        const size_t child_count = compose_below(job, pm_basis_raise(outer_basis, index, v), v,
                                                 work, work + job->algebra.count);
        if (child_count == 1 && work[0] == 0)
            continue;
        if (count == 1) {
            count = pm_term_count(job->algebra.variables, order);
            memset(result + 1, 0, (count - 1) * sizeof *result);
        }
        multiply_add(job->algebra.basis, order, 1, job->inner + pm_at(job->algebra, v), 1, work,
                     child_count, result);
    }
    return count;
}

void pm_series_compose(pm_algebra outer_algebra, const double *outer, pm_algebra algebra,
                       const double *inner, double *result, double *work)
{
    const composition job = {outer_algebra, algebra, outer, inner};
    const size_t count = compose_below(&job, 0, 0, result, work);
    memset(result + count, 0, (algebra.count - count) * sizeof *result);
}
