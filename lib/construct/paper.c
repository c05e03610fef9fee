#include "construct/factored.h"
#include "factor/paper_solver.h"
#include "fit/sample.h"
#include "taylor/slopes.h"

#include <string.h>

/* The paper's factors are not fitted, but a region still gets its error measured. */
static polymap_status measure_paper(pm_call *call, const pm_factored *input, polymap_map *map)
{
    const size_t dimension = (size_t)map->dimension;
    double *pairs = pm_doubles(&call->scratch, 2 * dimension * PM_HELD_OUT_POINTS);
    double *points = pm_doubles(&call->scratch, dimension * PM_HELD_OUT_POINTS);
    if (!pairs || !points)
        return pm_out_of_memory(call->context);
    const pm_region region = pm_region_of(&input->optics, input->variables, input->lie->entrance,
                                          input->options->region);
    pm_region_sample(&region, input->options->seed, points, PM_HELD_OUT_POINTS);
    for (size_t i = 0; i < (size_t)2 * PM_HELD_OUT_POINTS; i++)
        memcpy(pairs + i * dimension, points + i / 2 * dimension, dimension * sizeof *pairs);
    PM_TRY(polymap_taylor_evaluate(call->context, input->whole, pairs + dimension,
                                   PM_HELD_OUT_POINTS, 2 * (ptrdiff_t)dimension, 1));
    pm_points_to_host(map->variables, map->dimension, pairs, (size_t)2 * PM_HELD_OUT_POINTS);
    PM_TRY(polymap_map_compare(call->context, map, pairs, PM_HELD_OUT_POINTS, NULL, 0,
                               &map->quality.error, NULL, NULL));
    const double tolerance = input->options->tolerance;
    if (tolerance > 0 && map->quality.error > tolerance)
        return pm_fail(call->context, POLYMAP_ETOLERANCE,
                       "the paper's factors have an error of %.3g, above the tolerance of %.3g; "
                       "kicks go to higher orders",
                       map->quality.error, tolerance);
    return POLYMAP_OK;
}

polymap_status pm_construct_paper(pm_call *call, const pm_factored *input, int order,
                                  polymap_map **map)
{
    polymap_context *context = call->context;
    pm_paper paper;
    pm_matrix rotation;
    PM_TRY(pm_paper_refactor(context, input->lie, input->options->frame == POLYMAP_FRAME_AUTO,
                             &paper, &rotation));
    pm_factored rotated = *input;
    rotated.out_of = pm_matrix_multiply(input->out_of, rotation);
    polymap_map *made = pm_map_new(POLYMAP_METHOD_PAPER, input->optics.dimension, input->variables);
    polymap_status status =
        made ? pm_start_map(context, &rotated, made) : pm_out_of_memory(context);
    if (status == POLYMAP_OK) {
        made->order = order;
        made->paper = paper;
        PM_TRY(pm_map_deliver(context, made, &made));
        if (input->options->has_region)
            status = measure_paper(call, input, made);
    }
    if (status != POLYMAP_OK) {
        polymap_map_free(made);
        return status;
    }
    if (input->optics.kept_energy != PM_NO_ENERGY)
        pm_note(context, "the map has no RF, but the paper's factors change the energy slightly, "
                         "and more as the time slips; kicks keep it exactly");
    *map = made;
    return POLYMAP_OK;
}
