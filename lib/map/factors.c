/* A map's factors one by one. */
#include "base/checks.h"
#include "map/map.h"

#include <string.h>

size_t polymap_map_factor_count(const polymap_map *map)
{
    return map && map->kind->factor_count ? map->kind->factor_count(map) : 0;
}

polymap_status polymap_map_get_factor_frame(polymap_context *context, const polymap_map *map,
                                            double *entrance, double *into, double *out_of,
                                            double *exit_orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    if (!map->kind->factor_count)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "a chain, an RF kick or a callback has no factors of its own");
    pm_call call = pm_enter(context);
    const size_t bytes = (size_t)map->dimension * sizeof(double);
    const double scale = map->traits.factor_scale;
    pm_matrix steps[2] = {pm_shears_matrix(&map->frame.into, map->dimension),
                          pm_shears_matrix(&map->frame.out_of, map->dimension)};
    for (int i = 0; i < map->dimension; i++)
        for (int j = 0; j < map->dimension; j++) {
            steps[0].at[i][j] *= scale;
            steps[1].at[i][j] /= scale;
        }
    if (entrance)
        memcpy(entrance, map->frame.entrance, bytes);
    if (into)
        pm_matrix_to_rows(steps[0], map->dimension, into);
    if (out_of)
        pm_matrix_to_rows(steps[1], map->dimension, out_of);
    if (exit_orbit)
        memcpy(exit_orbit, map->frame.exit, bytes);
    return pm_leave(&call, POLYMAP_OK);
}

static polymap_status check_factor(polymap_context *context, const polymap_map *map, size_t factor)
{
    PM_REQUIRE(context, map);
    if (factor >= polymap_map_factor_count(map))
        return pm_fail(context, POLYMAP_EINVAL, "there is no factor %zu: the map has %zu", factor,
                       polymap_map_factor_count(map));
    return POLYMAP_OK;
}

static polymap_status make_generator(polymap_context *context, const polymap_map *map,
                                     size_t factor, polymap_series **generator)
{
    PM_REQUIRE(context, generator);
    PM_TRY(check_factor(context, map, factor));
    if (!map->kind->generator)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "%s has no generators to show",
                       map->kind->name);
    polymap_series *made = map->kind->generator(map, factor);
    if (!made)
        return pm_out_of_memory(context);
    *generator = made;
    return POLYMAP_OK;
}

static polymap_status apply_factor(pm_call *call, const polymap_map *map, size_t factor,
                                   polymap_direction direction, double *point)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, point);
    PM_TRY(pm_check_direction(context, direction));
    PM_TRY(check_factor(context, map, factor));
    if (!map->kind->emit_factor)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "the factors of %s cannot be applied alone",
                       map->kind->name);
    pm_program *program = pm_program_new(map->dimension);
    if (!program)
        return pm_out_of_memory(context);
    polymap_status status = map->kind->emit_factor(context, program, &call->scratch, map, factor,
                                                   pm_sign_of(direction));
    if (status == POLYMAP_OK && !pm_program_finish(program))
        status = pm_out_of_memory(context);
    if (status == POLYMAP_OK)
        pm_program_apply(context, program, point, 1);
    pm_program_free(program);
    return status;
}

polymap_status polymap_map_factor_generator(polymap_context *context, const polymap_map *map,
                                            size_t factor, polymap_series **generator)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, make_generator(context, map, factor, generator));
}

polymap_status polymap_map_factor_apply(polymap_context *context, const polymap_map *map,
                                        size_t factor, polymap_direction direction, double *point)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, apply_factor(&call, map, factor, direction, point));
}
