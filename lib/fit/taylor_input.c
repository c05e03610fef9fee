#include "fit/taylor_input.h"

#include "base/checks.h"
#include "taylor/slopes.h"

#include <string.h>

polymap_status pm_choose_order(polymap_context *context, const polymap_options *options, int own,
                               int available, int usual, int *order)
{
    if (options->order > available)
        return pm_fail(context, POLYMAP_EINVAL,
                       "order %d was asked for, but the map has only order %d", options->order,
                       available);
    if (options->tolerance > 0 && !options->has_region)
        return pm_fail(context, POLYMAP_EINVAL, "a tolerance needs a region in which it holds");
    *order = options->order ? options->order : own < usual ? own : usual;
    return POLYMAP_OK;
}

polymap_status pm_start_map(polymap_context *context, const pm_taylor_input *input,
                            polymap_map *map)
{
    map->optics = input->optics;
    map->quality.defect = input->lie->defects[0];
    memcpy(map->orbit, input->affine.entrance, sizeof map->orbit);
    pm_points_to_host(map->variables, map->dimension, map->orbit, 1);
    if (input->options->has_region)
        memcpy(map->quality.region, input->options->region, sizeof map->quality.region);
    return pm_factor_frame_init(context, &map->frame, &input->affine, input->out_of,
                                &input->optics);
}

polymap_status pm_input_pairs(polymap_context *context, pm_arena *arena,
                              const pm_taylor_input *input, const polymap_map *map,
                              const pm_region *region, int64_t seed, size_t count, pm_pairs *pairs)
{
    if (!pm_pairs_init(pairs, arena, map->dimension, count))
        return pm_out_of_memory(context);
    const size_t numbers = count * (size_t)map->dimension;
    pm_region_sample(region, seed, pairs->before, count);
    memcpy(pairs->after, pairs->before, numbers * sizeof *pairs->after);
    PM_TRY(polymap_taylor_evaluate(context, input->whole, pairs->after, count, map->dimension, 1));
    pm_pairs_enter_frame(pairs, &map->frame);
    if (!pm_all_finite(pairs->after, numbers))
        return pm_fail(context, POLYMAP_ENUMERIC, "the map overflows in the region");
    return POLYMAP_OK;
}

pm_matrix pm_input_error_weights(const pm_taylor_input *input, const pm_region *region)
{
    return pm_error_weights(
        pm_matrix_multiply(pm_matrix_symplectic_inverse(region->frame), input->out_of),
        region->dimension, region->radii);
}

polymap_status pm_whole_turn_pairs(pm_call *call, const pm_taylor_input *input, size_t count,
                                   double **pairs)
{
    const int dimension = input->region.dimension;
    const size_t width = (size_t)dimension;
    double *points = pm_doubles(&call->scratch, width * count);
    *pairs = pm_doubles(&call->scratch, 2 * width * count);
    if (!*pairs || !points)
        return pm_out_of_memory(call->context);
    pm_region_sample(&input->region, input->options->seed, points, count);
    for (size_t i = 0; i < 2 * count; i++)
        memcpy(*pairs + i * width, points + i / 2 * width, width * sizeof *points);
    PM_TRY(polymap_taylor_evaluate(call->context, input->whole, *pairs + width, count,
                                   2 * (ptrdiff_t)width, 1));
    pm_points_to_host(input->variables, dimension, *pairs, 2 * count);
    return POLYMAP_OK;
}

polymap_status pm_measure_error(pm_call *call, const pm_taylor_input *input, polymap_map *map)
{
    double *pairs = NULL;
    PM_TRY(pm_whole_turn_pairs(call, input, PM_HELD_OUT_POINTS, &pairs));
    return polymap_map_compare(call->context, map, pairs, PM_HELD_OUT_POINTS, NULL, 0,
                               &map->quality.error, NULL, NULL);
}
