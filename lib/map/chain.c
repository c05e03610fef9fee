/* Chains: maps one after another. */
#include "base/checks.h"
#include "map/map.h"

#include <string.h>

static polymap_status check_parts(polymap_context *context, const polymap_map *const *parts,
                                  const int64_t *repeats, size_t count,
                                  polymap_variables *variables)
{
    PM_REQUIRE(context, parts);
    if (count > PM_MOST_PARTS)
        return pm_fail(context, POLYMAP_ELIMIT, "a chain may have %d parts, not %zu", PM_MOST_PARTS,
                       count);
    for (size_t i = 0; i < count; i++) {
        if (!parts[i])
            return pm_fail(context, POLYMAP_EINVAL, "part %zu of the chain is NULL", i);
        if (repeats)
            PM_TRY(pm_check_range(context, "a part's repeats", repeats[i], 0, INT64_MAX));
        if (i == 0)
            *variables = parts[0]->variables;
        PM_TRY(pm_check_joinable(context, parts[0]->dimension, variables, parts[i]->dimension,
                                 parts[i]->variables));
    }
    return POLYMAP_OK;
}

static polymap_status make_chain(polymap_context *context, const polymap_map *const *parts,
                                 const int64_t *repeats, size_t count, polymap_map **map)
{
    PM_REQUIRE(context, map);
    polymap_variables variables = POLYMAP_VARIABLES_CANONICAL;
    if (count > 0)
        PM_TRY(check_parts(context, parts, repeats, count, &variables));
    polymap_map *chain = pm_map_new(POLYMAP_METHOD_CHAIN,
                                    count > 0 ? parts[0]->dimension : PM_RING_DIMENSION, variables);
    if (chain)
        chain->parts = pm_arena_alloc(&chain->arena, count, sizeof *chain->parts);
    if (!chain || !chain->parts) {
        polymap_map_free(chain);
        return pm_out_of_memory(context);
    }
    chain->part_count = count;
    for (size_t i = 0; i < count; i++) {
        const polymap_map *part = parts[i];
        chain->parts[i] = (pm_part){pm_map_share(part), repeats ? repeats[i] : 1};
        if (chain->order == 0 && part->order > 0) {
            memcpy(chain->orbit, part->orbit, sizeof chain->orbit);
            memcpy(chain->quality.region, part->quality.region, sizeof chain->quality.region);
        }
        chain->order = part->order > chain->order ? part->order : chain->order;
    }
    return pm_map_deliver(context, chain, map);
}

polymap_status polymap_map_chain(polymap_context *context, const polymap_map *const *parts,
                                 const int64_t *repeats, size_t count, polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, make_chain(context, parts, repeats, count, map));
}

size_t polymap_map_part_count(const polymap_map *map)
{
    return map ? map->part_count : 0;
}

polymap_status polymap_map_get_part(polymap_context *context, const polymap_map *map, size_t index,
                                    polymap_map **part, int64_t *repeats)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, part);
    if (index >= map->part_count)
        return pm_fail(context, POLYMAP_EINVAL, "there is no part %zu: the map has %zu", index,
                       map->part_count);
    *part = pm_map_share(map->parts[index].map);
    if (repeats)
        *repeats = map->parts[index].repeats;
    return POLYMAP_OK;
}
