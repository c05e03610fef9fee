/* Polynomial maps from Taylor maps and Lie maps. */
#include "construct/factored.h"

#include "lie/symplectic.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

enum { PAPER_ORDER = 3 };

static polymap_status choose_order(polymap_context *context, const polymap_options *options,
                                   int own, int available, int *order)
{
    if (options->order > available)
        return pm_fail(context, POLYMAP_EINVAL,
                       "order %d was asked for, but the map has only order %d", options->order,
                       available);
    if (options->tolerance > 0 && !options->has_region)
        return pm_fail(context, POLYMAP_EINVAL, "a tolerance needs a region in which it holds");
    const bool paper = options->method == POLYMAP_METHOD_PAPER;
    if (paper && options->order > PAPER_ORDER)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the paper's method has order %d; for order %d, use kicks", PAPER_ORDER,
                       options->order);
    const int usual = paper                    ? PAPER_ORDER
                      : options->tolerance > 0 ? POLYMAP_MAX_KICK_ORDER
                                               : PM_DEFAULT_ORDER;
    *order = options->order ? options->order : own < usual ? own : usual;
    return POLYMAP_OK;
}

polymap_status pm_start_map(polymap_context *context, const pm_factored *input, polymap_map *map)
{
    map->optics = input->optics;
    map->quality.defect = input->lie->defects[0];
    memcpy(map->orbit, input->lie->entrance, sizeof map->orbit);
    pm_points_to_host(map->variables, map->dimension, map->orbit, 1);
    if (input->options->has_region)
        memcpy(map->quality.region, input->options->region, sizeof map->quality.region);
    pm_affine affine = {.matrix = input->lie->matrix};
    memcpy(affine.entrance, input->lie->entrance, sizeof affine.entrance);
    memcpy(affine.exit, input->lie->exit, sizeof affine.exit);
    return pm_factor_frame_init(context, &map->frame, &affine, input->out_of, &input->optics);
}

/* `generator_frame` is the frame in which the generators are now. */
static polymap_status refactor(pm_call *call, pm_factored *input, pm_matrix generator_frame,
                               int order, polymap_map **map)
{
    const polymap_options *options = input->options;
    input->out_of = options->frame == POLYMAP_FRAME_AUTO
                        ? input->optics.frame
                        : pm_matrix_identity(input->optics.dimension);
    const pm_matrix change =
        pm_matrix_multiply(pm_matrix_symplectic_inverse(generator_frame), input->out_of);
    bool moves = false;
    for (int i = 0; i < change.dimension; i++)
        for (int j = 0; j < change.dimension; j++)
            moves = moves || generator_frame.at[i][j] != input->out_of.at[i][j];
    if (moves && !pm_lie_substitute(input->lie, &change))
        return pm_out_of_memory(call->context);
    if (options->method == POLYMAP_METHOD_PAPER)
        return pm_construct_paper(call, input, order, map);
    return pm_lowest_order(call->context, pm_construct_kicks, input, order, options->tolerance,
                           map);
}

static polymap_status from_taylor(pm_call *call, pm_factored *input, const polymap_taylor *taylor,
                                  polymap_map **map)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, map);
    int order = 0;
    PM_TRY(choose_order(context, input->options, taylor->algebra.order, taylor->algebra.order,
                        &order));
    input->variables = taylor->variables;
    if (taylor->variables == POLYMAP_VARIABLES_ELEGANT)
        PM_TRY(pm_taylor_from_slopes(context, taylor, &input->owned));
    input->whole = input->owned ? input->owned : taylor;
    PM_TRY(pm_lie_factor(context, input->whole, order, input->options->defect_limit, &input->optics,
                         &input->lie));
    return refactor(call, input, input->optics.frame, order, map);
}

static polymap_status from_lie(pm_call *call, pm_factored *input, const polymap_lie *lie,
                               polymap_map **map)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, map);
    const int own = lie->algebra.order - 1;
    int order = 0;
    PM_TRY(choose_order(context, input->options, own, POLYMAP_MAX_KICK_ORDER, &order));
    input->variables = lie->variables;
    input->lie = pm_lie_copy(lie, order + 1);
    if (!input->lie)
        return pm_out_of_memory(context);
    const int kept_energy = pm_lie_kept_energy(lie);
    double defect = 0;
    PM_TRY(pm_repair_matrix(context, "the map is", lie->algebra.variables, kept_energy, INFINITY,
                            &input->lie->matrix, &defect));
    input->optics = pm_optics_of(input->lie->matrix, lie->algebra.variables, kept_energy);
    /* The generators go on acting above their own order, and the kicks are judged by that too. */
    const int judged = order + 2 > own ? order + 2 : own;
    PM_TRY(polymap_lie_to_taylor(context, lie, judged, &input->owned));
    input->whole = input->owned;
    return refactor(call, input, pm_matrix_identity(lie->algebra.variables), order, map);
}

static polymap_status leave(pm_call *call, pm_factored *input, polymap_status status)
{
    polymap_taylor_free(input->owned);
    polymap_lie_free(input->lie);
    return pm_leave(call, status);
}

polymap_status polymap_map_from_taylor(polymap_context *context, const polymap_taylor *taylor,
                                       const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    pm_factored input = {.options = pm_options_or_defaults(options)};
    return leave(&call, &input, from_taylor(&call, &input, taylor, map));
}

polymap_status polymap_map_from_lie(polymap_context *context, const polymap_lie *lie,
                                    const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    pm_factored input = {.options = pm_options_or_defaults(options)};
    return leave(&call, &input, from_lie(&call, &input, lie, map));
}
