/* Arithmetic on truncated series. A series is a plain array of `count` coefficients in Giorgilli
 * order, and a vector of series is several in a row. Results do not alias arguments. */
#ifndef PM_SERIES_ALGEBRA_H
#define PM_SERIES_ALGEBRA_H

#include "series/basis.h"

/* Series truncated at `order`, which is at most the degree of the basis. */
typedef struct {
    const pm_basis *basis;
    int variables, order;
    size_t count;
} pm_algebra;

pm_algebra pm_algebra_at(const pm_basis *basis, int order);

/* Where series k of a vector starts. */
static inline size_t pm_at(pm_algebra algebra, int k)
{
    return (size_t)k * algebra.count;
}

/* `size` zero series, or NULL. */
double *pm_series_alloc(pm_algebra algebra, pm_arena *arena, int size);

/* The vector (z_0, z_1, ...). */
void pm_series_identity(pm_algebra algebra, double *vector);

/* Copies between truncations, dropping terms or adding zeros. */
void pm_series_copy(const double *from, size_t from_count, double *to, size_t to_count);

/* sum += scale a, over `count` coefficients. */
void pm_series_add(size_t count, double scale, const double *a, double *sum);

/* sum += scale a b. It is faster with the sparser series first. */
void pm_series_multiply_add(pm_algebra algebra, double scale, const double *a, const double *b,
                            double *sum);

/* a becomes a^exponent, in place; its constant term is positive. `work` holds two series. */
void pm_series_power(pm_algebra algebra, double exponent, double *a, double *work);

/* a becomes a b, in place. `work` holds one series. */
void pm_series_scale(pm_algebra algebra, const double *b, double *a, double *work);

/* The terms of the top degree become zero. */
void pm_series_derivative(pm_algebra algebra, const double *a, int variable, double *derivative);

/* a(z) becomes a(z + offset), in place. */
void pm_series_shift(pm_algebra algebra, const double *offset, double *a);

/* The value of each monomial at a point; a series' value is their dot product with it. */
void pm_series_monomials(pm_algebra algebra, const double *point, double *values);
double pm_series_dot(size_t count, const double *a, const double *b);

/* result = outer(inner), where `outer` is a series of `outer_algebra` and `inner` is a vector with
 * a series for each of its variables. The constant terms of `inner` are taken as zero: shift
 * `outer` by them first. `work` holds algebra.order series. */
void pm_series_compose(pm_algebra outer_algebra, const double *outer, pm_algebra algebra,
                       const double *inner, double *result, double *work);

#endif
