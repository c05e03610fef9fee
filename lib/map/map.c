/* The life of a polynomial map, and what it tells of itself. */
#include "map/map.h"

#include "base/checks.h"

#include <math.h>
#include <string.h>

polymap_map *pm_map_new(const pm_kind *kind, int dimension, polymap_variables variables)
{
    pm_arena arena = {0};
    polymap_map *map = pm_arena_alloc(&arena, 1, sizeof *map);
    void *data = pm_arena_alloc(&arena, 1, kind->data_size);
    if (!map || !data) {
        pm_arena_release(&arena);
        return NULL;
    }
    atomic_init(&map->references, 1);
    map->arena = arena;
    map->kind = kind;
    map->data = data;
    map->dimension = dimension;
    map->variables = variables;
    map->optics.kept_energy = PM_NO_ENERGY;
    map->quality = (pm_quality){{NAN, NAN, NAN}, NAN, NAN, NAN, NAN, NAN};
    return map;
}

polymap_status pm_check_kind(polymap_context *context, const pm_kind *kind, int dimension)
{
    return kind->has_any_dimension ? POLYMAP_OK
                                   : pm_check_at_most_six(context, dimension, kind->name);
}

polymap_map *pm_map_share(const polymap_map *map)
{
    polymap_map *shared = (polymap_map *)map;
    atomic_fetch_add(&shared->references, 1);
    return shared;
}

void polymap_map_free(polymap_map *map)
{
    if (!map || atomic_fetch_sub(&map->references, 1) > 1)
        return;
    pm_program_free(map->programs[POLYMAP_FORWARD]);
    pm_program_free(map->programs[POLYMAP_BACKWARD]);
    if (map->kind->release)
        map->kind->release(map);
    pm_arena_release(&map->arena);
}

int polymap_map_dimension(const polymap_map *map)
{
    return map ? map->dimension : 0;
}

int polymap_map_order(const polymap_map *map)
{
    return map ? map->order : 0;
}

polymap_method polymap_map_method(const polymap_map *map)
{
    return map ? map->kind->method : POLYMAP_METHOD_KICKS;
}

polymap_variables polymap_map_variables(const polymap_map *map)
{
    return map ? map->variables : POLYMAP_VARIABLES_CANONICAL;
}

int polymap_map_keeps_energy(const polymap_map *map)
{
    return map && map->keeps_energy;
}

polymap_status polymap_map_get_orbit(polymap_context *context, const polymap_map *map,
                                     double *orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, orbit);
    memcpy(orbit, map->orbit, (size_t)map->dimension * sizeof *orbit);
    return POLYMAP_OK;
}

polymap_status pm_map_program(polymap_context *context, const polymap_map *map,
                              polymap_direction direction, const pm_program **program)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_direction(context, direction));
    *program = map->programs[direction];
    if (!*program && map->traits.effects & POLYMAP_EFFECT_NOISE)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "the map cannot go backward through the noise of its radiation; with "
                       "damping alone it can");
    if (!*program)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "the map cannot go backward: a callback in it has no backward function");
    return POLYMAP_OK;
}
