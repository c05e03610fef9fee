#include "series/series.h"

#include "base/checks.h"
#include "series/poisson.h"

polymap_series *pm_series_new(int dimension, int degree)
{
    pm_arena arena = {0};
    polymap_series *series = pm_arena_alloc(&arena, 1, sizeof *series);
    double *terms = pm_doubles(&arena, pm_term_count(dimension, degree));
    if (!series || !terms || !pm_basis_init(&series->basis, &arena, dimension, degree)) {
        pm_arena_release(&arena);
        return NULL;
    }
    series->arena = arena;
    series->algebra = pm_algebra_at(&series->basis, degree);
    series->terms = terms;
    return series;
}

polymap_status polymap_series_create(polymap_context *context, int dimension, int degree,
                                     polymap_series **series)
{
    pm_begin(context);
    PM_REQUIRE(context, series);
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_degree(context, dimension, degree, 0));
    polymap_series *made = pm_series_new(dimension, degree);
    if (!made)
        return pm_out_of_memory(context);
    *series = made;
    return POLYMAP_OK;
}

void polymap_series_free(polymap_series *series)
{
    if (series)
        pm_arena_release(&series->arena);
}

int polymap_series_dimension(const polymap_series *series)
{
    return series ? series->algebra.variables : 0;
}

int polymap_series_degree(const polymap_series *series)
{
    return series ? series->algebra.order : 0;
}

polymap_status pm_terms_set(polymap_context *context, pm_algebra algebra, double *terms,
                            const int *exponents, double value)
{
    size_t index = 0;
    PM_TRY(pm_checked_index(context, algebra.variables, exponents, &index));
    if (index >= algebra.count)
        return pm_fail(context, POLYMAP_EINVAL, "the term is above the truncation at degree %d",
                       algebra.order);
    PM_TRY(pm_check_finite(context, "a coefficient", &value, 1));
    terms[index] = value;
    return POLYMAP_OK;
}

polymap_status pm_terms_get(polymap_context *context, pm_algebra algebra, const double *terms,
                            const int *exponents, double *value)
{
    PM_REQUIRE(context, value);
    size_t index = 0;
    PM_TRY(pm_checked_index(context, algebra.variables, exponents, &index));
    *value = index < algebra.count ? terms[index] : 0;
    return POLYMAP_OK;
}

polymap_status polymap_series_set_term(polymap_context *context, polymap_series *series,
                                       const int *exponents, double value)
{
    pm_begin(context);
    PM_REQUIRE(context, series);
    return pm_terms_set(context, series->algebra, series->terms, exponents, value);
}

polymap_status polymap_series_get_term(polymap_context *context, const polymap_series *series,
                                       const int *exponents, double *value)
{
    pm_begin(context);
    PM_REQUIRE(context, series);
    return pm_terms_get(context, series->algebra, series->terms, exponents, value);
}

polymap_status polymap_series_get_terms(polymap_context *context, const polymap_series *series,
                                        double *values, size_t count)
{
    pm_begin(context);
    PM_REQUIRE(context, series);
    if (count > 0)
        PM_REQUIRE(context, values);
    pm_series_copy(series->terms, series->algebra.count, values, count);
    return POLYMAP_OK;
}

static polymap_status evaluate(pm_call *call, const polymap_series *series, const double *point,
                               double *value)
{
    PM_REQUIRE(call->context, series);
    PM_REQUIRE(call->context, point);
    PM_REQUIRE(call->context, value);
    double *monomials = pm_series_alloc(series->algebra, &call->scratch, 1);
    if (!monomials)
        return pm_out_of_memory(call->context);
    pm_series_monomials(series->algebra, point, monomials);
    *value = pm_series_dot(series->algebra.count, series->terms, monomials);
    return POLYMAP_OK;
}

polymap_status polymap_series_evaluate(polymap_context *context, const polymap_series *series,
                                       const double *point, double *value)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, evaluate(&call, series, point, value));
}

typedef enum { COMBINE, MULTIPLY, BRACKET, EXP } operation;

/* `operands` holds f and g at the algebra's truncation, then room for a field and its work. */
static bool compute(operation what, pm_algebra algebra, const double *scales, double *operands,
                    double *result)
{
    const double *f = operands;
    const double *g = operands + pm_at(algebra, 1);
    double *field = operands + pm_at(algebra, 2);
    double *work = field + pm_at(algebra, algebra.variables);
    if (what == COMBINE) {
        pm_series_add(algebra.count, scales[0], f, result);
        pm_series_add(algebra.count, scales[1], g, result);
    } else if (what == MULTIPLY) {
        pm_series_multiply_add(algebra, 1, f, g, result);
    } else {
        pm_hamiltonian_field(algebra, f, 1, algebra.order, field);
        if (what == EXP) {
            pm_series_add(algebra.count, 1, g, result);
            return pm_lie_exp(algebra, 1, field, result, work);
        }
        pm_bracket_add(algebra, 1, field, g, result, work);
    }
    return pm_all_finite(result, algebra.count);
}

static polymap_status operate(pm_call *call, operation what, const double *scales,
                              const polymap_series *f, const polymap_series *g,
                              polymap_series **result)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, f);
    PM_REQUIRE(context, g);
    PM_REQUIRE(context, result);
    if (scales)
        PM_TRY(pm_check_finite(context, "the multipliers", scales, 2));
    if (f->algebra.variables != g->algebra.variables)
        return pm_fail(context, POLYMAP_EINVAL, "one series has %d variables and the other has %d",
                       f->algebra.variables, g->algebra.variables);
    const pm_algebra algebra = f->algebra.order > g->algebra.order ? f->algebra : g->algebra;
    double *operands =
        pm_series_alloc(algebra, &call->scratch, 2 + algebra.variables + PM_EXP_WORK);
    polymap_series *made = operands ? pm_series_new(algebra.variables, algebra.order) : NULL;
    if (!made)
        return pm_out_of_memory(context);
    pm_series_copy(f->terms, f->algebra.count, operands, algebra.count);
    pm_series_copy(g->terms, g->algebra.count, operands + algebra.count, algebra.count);
    if (!compute(what, algebra, scales, operands, made->terms)) {
        polymap_series_free(made);
        return pm_fail(context, POLYMAP_ENUMERIC, "the series overflows or does not converge");
    }
    *result = made;
    return POLYMAP_OK;
}

polymap_status polymap_series_combine(polymap_context *context, double a, const polymap_series *f,
                                      double b, const polymap_series *g, polymap_series **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, operate(&call, COMBINE, (const double[]){a, b}, f, g, result));
}

polymap_status polymap_series_multiply(polymap_context *context, const polymap_series *f,
                                       const polymap_series *g, polymap_series **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, operate(&call, MULTIPLY, NULL, f, g, result));
}

polymap_status polymap_series_bracket(polymap_context *context, const polymap_series *f,
                                      const polymap_series *g, polymap_series **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, operate(&call, BRACKET, NULL, f, g, result));
}

polymap_status polymap_series_exp(polymap_context *context, const polymap_series *f,
                                  const polymap_series *g, polymap_series **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, operate(&call, EXP, NULL, f, g, result));
}
