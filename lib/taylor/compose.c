/* Composition of Taylor maps, and what follows from it: new frames, new orbits and the inverse. */
#include "base/checks.h"
#include "taylor/taylor.h"

#include <math.h>
#include <string.h>

void pm_taylor_shift(polymap_taylor *taylor, const double *entrance)
{
    double offset[PM_ROOM] = {0};
    for (int k = 0; k < taylor->algebra.variables; k++) {
        offset[k] = entrance[k] - taylor->entrance[k];
        taylor->entrance[k] = entrance[k];
    }
    for (int k = 0; k < taylor->algebra.variables; k++)
        pm_series_shift(taylor->algebra, offset, pm_taylor_output(taylor, k));
}

void pm_vector_multiply(pm_algebra algebra, const pm_matrix *matrix, double *vector)
{
    for (size_t i = 0; i < algebra.count; i++) {
        double column[PM_ROOM] = {0};
        for (int k = 0; k < algebra.variables; k++)
            column[k] = vector[pm_at(algebra, k) + i];
        pm_matrix_apply(matrix, algebra.variables, column, column);
        for (int k = 0; k < algebra.variables; k++)
            vector[pm_at(algebra, k) + i] = column[k];
    }
}

/* vector(z) becomes vector(inner(z) - inner(0)), in place. `work` holds order + 1 series. */
static void compose_vector(pm_algebra algebra, const double *inner, double *vector, int size,
                           double *work)
{
    for (int k = 0; k < size; k++) {
        double *output = vector + pm_at(algebra, k);
        pm_series_compose(algebra, output, algebra, inner, work, work + algebra.count);
        memcpy(output, work, algebra.count * sizeof *output);
    }
}

bool pm_substitute_matrix(pm_algebra algebra, const pm_matrix *matrix, double *series, int size)
{
    pm_arena scratch = {0};
    double *inner = pm_series_alloc(algebra, &scratch, algebra.variables + algebra.order + 1);
    if (!inner)
        return false;
    pm_series_identity(algebra, inner);
    pm_vector_multiply(algebra, matrix, inner);
    compose_vector(algebra, inner, series, size, inner + pm_at(algebra, algebra.variables));
    pm_arena_release(&scratch);
    return true;
}

bool pm_vector_substitute(pm_algebra algebra, const pm_matrix *matrix, double *vector)
{
    return pm_substitute_matrix(algebra, matrix, vector, algebra.variables);
}

static double path_of(const polymap_taylor *taylor)
{
    return pm_taylor_output(taylor, PM_LONGITUDINAL)[0] - taylor->entrance[PM_LONGITUDINAL];
}

static bool depends_on_whole_path(const polymap_taylor *taylor)
{
    if (taylor->variables != POLYMAP_VARIABLES_ELEGANT || !pm_has_time(taylor->algebra.variables))
        return false;
    for (int k = 0; k < taylor->algebra.variables; k++)
        for (size_t i = 0; k != PM_LONGITUDINAL && i < taylor->algebra.count; i++)
            if (taylor->basis.monomials[i].exponents[PM_LONGITUDINAL] > 0 &&
                !pm_energy_is_unchanged(pm_taylor_output(taylor, k)[i], 1))
                return true;
    return false;
}

bool pm_take_off_length(polymap_taylor *taylor)
{
    if (!depends_on_whole_path(taylor) || path_of(taylor) <= 0)
        return false;
    taylor->length += path_of(taylor);
    pm_taylor_output(taylor, PM_LONGITUDINAL)[0] = taylor->entrance[PM_LONGITUDINAL];
    return true;
}

static void note_terms_cut(polymap_context *context, const polymap_taylor *taylor, pm_algebra kept)
{
    for (int k = 0; k < kept.variables; k++)
        for (size_t i = kept.count; i < taylor->algebra.count; i++)
            if (pm_taylor_output(taylor, k)[i] != 0) {
                pm_note(context,
                        "one map has only order %d, so the product leaves out the other's higher "
                        "terms; to keep them, build each map and chain the results",
                        kept.order);
                return;
            }
}

static polymap_status compose(pm_call *call, const polymap_taylor *first,
                              const polymap_taylor *second, polymap_taylor **result)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, first);
    PM_REQUIRE(context, second);
    PM_REQUIRE(context, result);
    polymap_variables variables = first->variables;
    PM_TRY(pm_check_joinable(context, first->algebra.variables, &variables,
                             second->algebra.variables, second->variables));
    const pm_algebra algebra =
        first->algebra.order < second->algebra.order ? first->algebra : second->algebra;
    double *inner = pm_series_alloc(algebra, &call->scratch, algebra.variables + algebra.order + 1);
    polymap_taylor *shifted = inner ? pm_taylor_copy(second, second->algebra.order) : NULL;
    if (!shifted)
        return pm_out_of_memory(context);
    double between[PM_ROOM] = {0};
    pm_taylor_exit(first, between);
    const double path = depends_on_whole_path(second) ? fmax(0, path_of(first)) : 0;
    between[PM_LONGITUDINAL] -= path;
    pm_taylor_shift(shifted, between);
    polymap_taylor *made = pm_taylor_copy(shifted, algebra.order);
    polymap_taylor_free(shifted);
    if (made) {
        for (int k = 0; k < algebra.variables; k++)
            pm_series_copy(pm_taylor_output(first, k), algebra.count, inner + pm_at(algebra, k),
                           algebra.count);
        compose_vector(algebra, inner, made->terms, algebra.variables,
                       inner + pm_at(algebra, algebra.variables));
        made->variables = variables;
        made->is_line = false; /* lines may make a ring */
        memcpy(made->entrance, first->entrance, sizeof made->entrance);
        made->noise = fmax(first->noise, second->noise);
        made->rounding = fmax(first->rounding, second->rounding);
        made->linear_rounding += first->linear_rounding;
        made->length += first->length + path;
        (void)pm_take_off_length(made);
        note_terms_cut(context, first, algebra);
        note_terms_cut(context, second, algebra);
    }
    return pm_taylor_deliver(context, made, result);
}

polymap_status polymap_taylor_compose(polymap_context *context, const polymap_taylor *first,
                                      const polymap_taylor *second, polymap_taylor **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, compose(&call, first, second, result));
}

/* With the map M z + N(z), the inverse is the fixed point of w = M^-1 (z - N(w)), and each pass
 * settles one more order. */
static void iterate_inverse(const polymap_taylor *taylor, const pm_matrix *linear_inverse,
                            double *inverse, double *work)
{
    const int dimension = taylor->algebra.variables;
    double *next = work + pm_at(taylor->algebra, taylor->algebra.order + 1);
    size_t previous_count = 0;
    for (int order = 1; order <= taylor->algebra.order; order++) {
        const pm_algebra algebra = pm_algebra_at(&taylor->basis, order);
        for (int k = dimension - 1; k >= 0; k--) {
            pm_series_copy(inverse + (size_t)k * previous_count, previous_count, work,
                           algebra.count);
            memcpy(inverse + pm_at(algebra, k), work, algebra.count * sizeof *work);
            double *output = next + pm_at(algebra, k);
            for (size_t i = 0; i < algebra.count; i++)
                output[i] = i > (size_t)dimension ? -pm_taylor_output(taylor, k)[i] : 0;
        }
        compose_vector(algebra, inverse, next, dimension, work);
        for (int k = 0; k < dimension; k++)
            next[pm_at(algebra, k) + 1 + (size_t)k] = 1;
        pm_vector_multiply(algebra, linear_inverse, next);
        memcpy(inverse, next, pm_at(algebra, dimension) * sizeof *next);
        previous_count = algebra.count;
    }
}

static polymap_status invert(pm_call *call, const polymap_taylor *taylor, polymap_taylor **result)
{
    PM_REQUIRE(call->context, taylor);
    PM_REQUIRE(call->context, result);
    const pm_algebra algebra = taylor->algebra;
    const pm_matrix linear = pm_taylor_matrix(taylor);
    pm_matrix linear_inverse;
    if (!pm_matrix_invert(linear, &linear_inverse))
        return pm_fail(call->context, POLYMAP_ENUMERIC,
                       "the map has no inverse: its linear part is singular");
    pm_matrix_refine_inverse(&linear, &linear_inverse); /* high orders magnify its rounding */
    double *work = pm_series_alloc(algebra, &call->scratch, algebra.order + 1 + algebra.variables);
    polymap_taylor *made = work ? pm_taylor_new(algebra.variables, algebra.order) : NULL;
    if (made) {
        iterate_inverse(taylor, &linear_inverse, made->terms, work);
        made->variables = taylor->variables;
        pm_taylor_exit(taylor, made->entrance);
        for (int k = 0; k < algebra.variables; k++)
            pm_taylor_output(made, k)[0] = taylor->entrance[k];
    }
    return pm_taylor_deliver(call->context, made, result);
}

polymap_status polymap_taylor_invert(polymap_context *context, const polymap_taylor *taylor,
                                     polymap_taylor **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, invert(&call, taylor, result));
}

static polymap_status recentre(polymap_context *context, const polymap_taylor *taylor,
                               const double *orbit, polymap_taylor **result)
{
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, orbit);
    PM_REQUIRE(context, result);
    PM_TRY(pm_check_finite(context, "the orbit", orbit, (size_t)taylor->algebra.variables));
    polymap_taylor *made = pm_taylor_copy(taylor, taylor->algebra.order);
    if (made)
        pm_taylor_shift(made, orbit);
    return pm_taylor_deliver(context, made, result);
}

polymap_status polymap_taylor_recentre(polymap_context *context, const polymap_taylor *taylor,
                                       const double *orbit, polymap_taylor **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, recentre(context, taylor, orbit, result));
}
