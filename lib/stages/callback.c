/* A host's own function as a map. */
#include "base/checks.h"
#include "map/deliver.h"
#include "stages/stages.h"

typedef struct {
    polymap_stage_fn functions[2]; /* by direction */
    void *user;
} callback;

static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    (void)context;
    const callback *host = map->data;
    pm_emit_callback(program, host->functions[direction], host->user);
    return POLYMAP_OK;
}

/* The linear motion leaves a callback out. */
static void describe(const polymap_map *map, pm_traits *traits)
{
    const callback *host = map->data;
    for (int k = PM_LONGITUDINAL; k < map->dimension; k++)
        traits->keeps[k] = true;
    traits->keeps_exactly = false;
    traits->has_callback = true;
    traits->is_one_way = !host->functions[POLYMAP_BACKWARD];
}

const pm_kind pm_callback_kind = {
    .method = POLYMAP_METHOD_CALLBACK,
    .name = "a map with a callback",
    .has_any_dimension = true,
    .data_size = sizeof(callback),
    .compile = compile,
    .describe = describe,
};

polymap_status polymap_map_callback(polymap_context *context, int dimension,
                                    polymap_variables variables, polymap_stage_fn forward,
                                    polymap_stage_fn backward, void *user, polymap_map **map)
{
    pm_begin(context);
    PM_REQUIRE(context, forward);
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_variables(context, variables));
    pm_call call = pm_enter(context);
    polymap_map *made = pm_map_new(&pm_callback_kind, dimension, variables);
    if (made)
        *(callback *)made->data = (callback){{forward, backward}, user};
    return pm_leave(&call, pm_map_deliver(context, made, map));
}
