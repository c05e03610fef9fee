/* From generators back to a Taylor map, and concatenation by way of it. */
#include "base/checks.h"
#include "base/options.h"
#include "lie/lie.h"
#include "series/poisson.h"

#include <math.h>
#include <string.h>

polymap_taylor *pm_lie_nonlinear_part(const polymap_lie *lie, int order)
{
    polymap_taylor *map = pm_taylor_new(lie->algebra.variables, order);
    pm_arena scratch = {0};
    double *work =
        map ? pm_series_alloc(map->algebra, &scratch, PM_EXP_WORK + lie->algebra.variables) : NULL;
    if (!work) {
        polymap_taylor_free(map);
        return NULL;
    }
    const pm_algebra algebra = map->algebra;
    double *field = work + pm_at(algebra, PM_EXP_WORK);
    pm_series_identity(algebra, map->terms);
    /* The factor that a particle meets last is the first to act on the coordinates as functions.
     * An overflow stays in the terms, where callers look for it. */
    for (int degree = order < lie->algebra.order ? order + 1 : lie->algebra.order; degree >= 3;
         degree--) {
        pm_hamiltonian_field(algebra, lie->terms, degree, degree, field);
        for (int k = 0; k < algebra.variables; k++)
            (void)pm_lie_exp(algebra, 1, field, pm_taylor_output(map, k), work);
    }
    pm_arena_release(&scratch);
    return map;
}

static polymap_status to_taylor(polymap_context *context, const polymap_lie *lie, int order,
                                polymap_taylor **taylor)
{
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, taylor);
    PM_TRY(pm_check_order(context, lie->algebra.variables, order));
    polymap_taylor *made = pm_lie_nonlinear_part(lie, order);
    if (!made || !pm_vector_substitute(made->algebra, &lie->matrix, made->terms)) {
        polymap_taylor_free(made);
        return pm_out_of_memory(context);
    }
    made->variables = lie->variables;
    made->is_line = lie->is_line;
    memcpy(made->entrance, lie->entrance, sizeof made->entrance);
    for (int k = 0; k < made->algebra.variables; k++)
        pm_taylor_output(made, k)[0] = lie->exit[k];
    return pm_taylor_deliver(context, made, taylor);
}

polymap_status polymap_lie_to_taylor(polymap_context *context, const polymap_lie *lie, int order,
                                     polymap_taylor **taylor)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, to_taylor(context, lie, order, taylor));
}

static polymap_status concatenate(polymap_context *context, const polymap_lie *first,
                                  const polymap_lie *second, polymap_taylor **steps,
                                  polymap_lie **result)
{
    enum { FEED_DOWN_ORDERS = 2 };
    PM_REQUIRE(context, first);
    PM_REQUIRE(context, second);
    PM_REQUIRE(context, result);
    const int order =
        (first->algebra.order > second->algebra.order ? first : second)->algebra.order - 1;
    /* Off its own orbit, the second map's higher orders feed down, so it is expanded further.
     * What that still misses shows as the result's defect. */
    int second_order = order;
    for (int k = 0; k < first->algebra.variables; k++)
        if (first->exit[k] != second->entrance[k])
            second_order =
                (int)fmin(order + FEED_DOWN_ORDERS, pm_highest_order(second->algebra.variables));
    polymap_options lenient = *pm_options_or_defaults(NULL);
    lenient.defect_limit = INFINITY;
    PM_TRY(to_taylor(context, first, order, &steps[0]));
    PM_TRY(to_taylor(context, second, second_order, &steps[1]));
    PM_TRY(polymap_taylor_compose(context, steps[0], steps[1], &steps[2]));
    return polymap_lie_from_taylor(context, steps[2], &lenient, result);
}

polymap_status polymap_lie_concatenate(polymap_context *context, const polymap_lie *first,
                                       const polymap_lie *second, polymap_lie **result)
{
    pm_call call = pm_enter(context);
    polymap_taylor *steps[3] = {NULL};
    const polymap_status status = concatenate(context, first, second, steps, result);
    for (int i = 0; i < 3; i++)
        polymap_taylor_free(steps[i]);
    return pm_leave(&call, status);
}
