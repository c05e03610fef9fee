#include "taylor/taylor.h"

#include "base/checks.h"
#include "series/series.h"

#include <math.h>
#include <string.h>

polymap_taylor *pm_taylor_new(int dimension, int order)
{
    pm_arena arena = {0};
    polymap_taylor *taylor = pm_arena_alloc(&arena, 1, sizeof *taylor);
    double *terms = pm_doubles(&arena, (size_t)dimension * pm_term_count(dimension, order));
    if (!taylor || !terms || !pm_basis_init(&taylor->basis, &arena, dimension, order + 1)) {
        pm_arena_release(&arena);
        return NULL;
    }
    taylor->arena = arena;
    taylor->algebra = pm_algebra_at(&taylor->basis, order);
    taylor->terms = terms;
    return taylor;
}

polymap_taylor *pm_taylor_copy(const polymap_taylor *taylor, int order)
{
    polymap_taylor *copy = pm_taylor_new(taylor->algebra.variables, order);
    if (!copy)
        return NULL;
    copy->variables = taylor->variables;
    copy->noise = taylor->noise;
    copy->rounding = taylor->rounding;
    copy->linear_rounding = taylor->linear_rounding;
    copy->length = taylor->length;
    copy->is_line = taylor->is_line;
    memcpy(copy->entrance, taylor->entrance, sizeof copy->entrance);
    for (int k = 0; k < taylor->algebra.variables; k++)
        pm_series_copy(pm_taylor_output(taylor, k), taylor->algebra.count,
                       pm_taylor_output(copy, k), copy->algebra.count);
    return copy;
}

polymap_status pm_taylor_deliver(polymap_context *context, polymap_taylor *made,
                                 polymap_taylor **result)
{
    if (!made)
        return pm_out_of_memory(context);
    if (!pm_all_finite(made->terms, pm_at(made->algebra, made->algebra.variables))) {
        polymap_taylor_free(made);
        return pm_fail(context, POLYMAP_ENUMERIC, "the terms of the Taylor map overflow");
    }
    *result = made;
    return POLYMAP_OK;
}

pm_matrix pm_taylor_matrix(const polymap_taylor *taylor)
{
    pm_matrix matrix = pm_matrix_identity(taylor->algebra.variables);
    for (int i = 0; i < taylor->algebra.variables; i++)
        for (int j = 0; j < taylor->algebra.variables; j++)
            matrix.at[i][j] = pm_taylor_output(taylor, i)[1 + j];
    return matrix;
}

void pm_taylor_exit(const polymap_taylor *taylor, double *orbit)
{
    for (int k = 0; k < taylor->algebra.variables; k++)
        orbit[k] = pm_taylor_output(taylor, k)[0];
}

static bool keeps(const void *subject, int coordinate)
{
    const polymap_taylor *taylor = subject;
    const pm_algebra algebra = taylor->algebra;
    const double *energy = pm_taylor_output(taylor, coordinate);
    if (!pm_energy_is_unchanged(energy[0] - taylor->entrance[coordinate], 1))
        return false;
    for (int degree = 1; degree <= algebra.order; degree++) {
        double largest = 1;
        double change = 0;
        const size_t end = pm_term_count(algebra.variables, degree);
        for (size_t i = pm_term_count(algebra.variables, degree - 1); i < end; i++) {
            change = fmax(change, fabs(energy[i] - (i == 1 + (size_t)coordinate)));
            for (int k = 0; degree > 1 && k < algebra.variables; k++)
                largest = fmax(largest, fabs(pm_taylor_output(taylor, k)[i]));
        }
        if (!pm_energy_is_unchanged(change, largest))
            return false;
    }
    return true;
}

int pm_taylor_kept_energy(const polymap_taylor *taylor)
{
    return pm_kept_energy(taylor->algebra.variables, taylor->variables, keeps, taylor);
}

polymap_status polymap_taylor_create(polymap_context *context, int dimension, int order,
                                     polymap_taylor **taylor)
{
    pm_begin(context);
    PM_REQUIRE(context, taylor);
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_order(context, dimension, order));
    return pm_taylor_deliver(context, pm_taylor_new(dimension, order), taylor);
}

polymap_status polymap_taylor_identity(polymap_context *context, int dimension, int order,
                                       polymap_taylor **taylor)
{
    PM_TRY(polymap_taylor_create(context, dimension, order, taylor));
    pm_series_identity((*taylor)->algebra, (*taylor)->terms);
    return POLYMAP_OK;
}

polymap_status polymap_taylor_truncate(polymap_context *context, const polymap_taylor *taylor,
                                       int order, polymap_taylor **result)
{
    pm_begin(context);
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, result);
    PM_TRY(pm_check_order(context, taylor->algebra.variables, order));
    return pm_taylor_deliver(context, pm_taylor_copy(taylor, order), result);
}

void polymap_taylor_free(polymap_taylor *taylor)
{
    if (taylor)
        pm_arena_release(&taylor->arena);
}

int polymap_taylor_dimension(const polymap_taylor *taylor)
{
    return taylor ? taylor->algebra.variables : 0;
}

int polymap_taylor_order(const polymap_taylor *taylor)
{
    return taylor ? taylor->algebra.order : 0;
}

polymap_variables polymap_taylor_variables(const polymap_taylor *taylor)
{
    return taylor ? taylor->variables : POLYMAP_VARIABLES_CANONICAL;
}

polymap_status polymap_taylor_set_variables(polymap_context *context, polymap_taylor *taylor,
                                            polymap_variables variables)
{
    pm_begin(context);
    PM_REQUIRE(context, taylor);
    PM_TRY(pm_check_variables_of(context, taylor->algebra.variables, variables));
    taylor->variables = variables;
    return POLYMAP_OK;
}

polymap_status polymap_taylor_set_entrance(polymap_context *context, polymap_taylor *taylor,
                                           const double *orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, orbit);
    const size_t dimension = (size_t)taylor->algebra.variables;
    PM_TRY(pm_check_finite(context, "the orbit", orbit, dimension));
    memcpy(taylor->entrance, orbit, dimension * sizeof *orbit);
    taylor->is_line = true;
    return POLYMAP_OK;
}

polymap_status polymap_taylor_get_entrance(polymap_context *context, const polymap_taylor *taylor,
                                           double *orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, orbit);
    memcpy(orbit, taylor->entrance, (size_t)taylor->algebra.variables * sizeof *orbit);
    return POLYMAP_OK;
}

static polymap_status check_output(polymap_context *context, const polymap_taylor *taylor,
                                   int output)
{
    pm_begin(context);
    PM_REQUIRE(context, taylor);
    return pm_check_range(context, "the output", output, 0, taylor->algebra.variables - 1);
}

polymap_status polymap_taylor_set_term(polymap_context *context, polymap_taylor *taylor, int output,
                                       const int *exponents, double value)
{
    PM_TRY(check_output(context, taylor, output));
    return pm_terms_set(context, taylor->algebra, pm_taylor_output(taylor, output), exponents,
                        value);
}

polymap_status polymap_taylor_get_term(polymap_context *context, const polymap_taylor *taylor,
                                       int output, const int *exponents, double *value)
{
    PM_TRY(check_output(context, taylor, output));
    return pm_terms_get(context, taylor->algebra, pm_taylor_output(taylor, output), exponents,
                        value);
}

polymap_status polymap_taylor_set_terms(polymap_context *context, polymap_taylor *taylor,
                                        int output, const double *values, size_t count)
{
    PM_TRY(check_output(context, taylor, output));
    if (count > 0)
        PM_REQUIRE(context, values);
    if (count > taylor->algebra.count)
        return pm_fail(context, POLYMAP_EINVAL, "an output of order %d has %zu terms, not %zu",
                       taylor->algebra.order, taylor->algebra.count, count);
    PM_TRY(pm_check_finite(context, "a coefficient", values, count));
    pm_series_copy(values, count, pm_taylor_output(taylor, output), count);
    return POLYMAP_OK;
}

polymap_status polymap_taylor_get_terms(polymap_context *context, const polymap_taylor *taylor,
                                        int output, double *values, size_t count)
{
    PM_TRY(check_output(context, taylor, output));
    if (count > 0)
        PM_REQUIRE(context, values);
    pm_series_copy(pm_taylor_output(taylor, output), taylor->algebra.count, values, count);
    return POLYMAP_OK;
}
