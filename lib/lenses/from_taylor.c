/* Lenses that follow a Taylor map over a region. They have no linear terms, so the map keeps the
 * input's orbit and matrix, and with those its tunes. */
#include "fit/taylor_input.h"
#include "lenses/build.h"
#include "lenses/lenses.h"

polymap_status pm_lenses_choose_order(polymap_context *context, const polymap_options *options,
                                      int own, int available, int *order)
{
    (void)own;
    if (!options->has_region)
        return pm_fail(context, POLYMAP_EINVAL, "lenses are fitted over a region, so give one");
    *order = available < PM_DEFAULT_ORDER ? available : PM_DEFAULT_ORDER;
    return pm_check_lens_options(context, options);
}

static polymap_status sample(pm_call *call, const pm_taylor_input *input, polymap_map *map,
                             pm_framed_pairs *pairs)
{
    const int64_t seed = input->options->seed;
    PM_TRY(pm_start_map(call->context, input, map));
    pairs->error_weights = pm_input_error_weights(input, &input->region);
    PM_TRY(pm_input_pairs(call->context, &call->scratch, input, map, &input->region, ~seed,
                          PM_HELD_OUT_POINTS, &pairs->held_out));
    return pm_input_pairs(call->context, &call->scratch, input, map, &input->region, seed,
                          PM_LENS_POINTS, &pairs->training);
}

polymap_status pm_lenses_from_taylor(pm_call *call, const pm_taylor_input *input, polymap_map **map)
{
    pm_taylor_input floquet = *input;
    floquet.out_of = input->optics.frame;
    polymap_map *made = pm_map_new(&pm_lenses_kind, input->optics.dimension, input->variables);
    pm_framed_pairs pairs;
    const polymap_status status =
        made ? sample(call, &floquet, made, &pairs) : pm_out_of_memory(call->context);
    if (status == POLYMAP_OK)
        return pm_finish_lenses(call, input->options, input->whole, &pairs, made, map);
    polymap_map_free(made);
    return status;
}
