/* Chains: maps one after another. */
#include "base/checks.h"
#include "map/codec.h"
#include "map/deliver.h"
#include "stages/chain_orbit.h"
#include "stages/chain_reach.h"
#include "stages/radiation.h"
#include "stages/stages.h"
#include "stages/walk.h"

#include <string.h>

enum { MOST_PARTS = 1 << 20 };

typedef struct {
    pm_part *parts;
    size_t count;
} part_list;

static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    (void)context;
    const part_list *list = map->data;
    for (size_t i = 0; i < list->count; i++) {
        const pm_part *part = &list->parts[direction == POLYMAP_FORWARD ? i : list->count - 1 - i];
        if (part->repeats > 0)
            pm_emit_repeat(program, part->map->programs[direction], part->repeats);
    }
    return POLYMAP_OK;
}

static void describe(const polymap_map *map, pm_traits *traits)
{
    const part_list *list = map->data;
    traits->parts = list->parts;
    traits->part_count = list->count;
    for (int k = PM_LONGITUDINAL; k < map->dimension; k++)
        traits->keeps[k] = true;
    for (size_t i = 0; i < list->count; i++) {
        const polymap_map *part = list->parts[i].map;
        traits->has_callback = traits->has_callback || part->has_callback;
        if (list->parts[i].repeats == 0)
            continue;
        traits->is_one_way = traits->is_one_way || part->traits.is_one_way;
        traits->effects |= part->traits.effects;
        traits->keeps_exactly = traits->keeps_exactly && part->keeps_energy;
        for (int k = PM_LONGITUDINAL; k < map->dimension; k++)
            traits->keeps[k] = traits->keeps[k] && part->traits.keeps[k];
    }
}

static void release(polymap_map *map)
{
    const part_list *list = map->data;
    for (size_t i = 0; i < list->count; i++)
        polymap_map_free(list->parts[i].map);
}

static void code(pm_codec *codec, polymap_map *map)
{
    part_list *list = map->data;
    const size_t count = (size_t)pm_code_integer(codec, (int)list->count, 0, MOST_PARTS);
    if (pm_is_reading(codec)) {
        list->parts = pm_codec_reserve(codec, map, count, sizeof *list->parts, 2);
        list->count = list->parts ? count : 0;
    }
    for (size_t i = 0; i < list->count && !codec->problem; i++) {
        pm_part *part = &list->parts[i];
        uint64_t repeats = (uint64_t)part->repeats;
        pm_code_reference(codec, &part->map);
        pm_code_word(codec, &repeats);
        if (!pm_is_reading(codec))
            continue;
        polymap_variables variables = map->variables;
        pm_codec_require(codec,
                         repeats <= INT64_MAX &&
                             pm_check_joinable(NULL, map->dimension, &variables,
                                               part->map->dimension,
                                               part->map->variables) == POLYMAP_OK,
                         "a chain has a part that cannot be");
        part->repeats = (int64_t)repeats;
    }
}

const pm_kind pm_chain_kind = {
    .method = POLYMAP_METHOD_CHAIN,
    .tag = "CHAIN",
    .name = "a chain",
    .has_any_dimension = true,
    .data_size = sizeof(part_list),
    .compile = compile,
    .describe = describe,
    .release = release,
    .code = code,
};

static polymap_status check_parts(polymap_context *context, const polymap_map *const *parts,
                                  const int64_t *repeats, size_t count,
                                  polymap_variables *variables)
{
    PM_REQUIRE(context, parts);
    if (count > MOST_PARTS)
        return pm_fail(context, POLYMAP_ELIMIT, "a chain may have %d parts, not %zu", MOST_PARTS,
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

/* The search for the closed orbit begins at the first polynomial part's, taken back through the
 * shifts of the radiation stages before it. */
static void guess_orbit(polymap_map *chain, const pm_part *parts, size_t first)
{
    memcpy(chain->orbit, parts[first].map->orbit, sizeof chain->orbit);
    for (const pm_part *part = parts; part < parts + first; part++)
        if (part->map->kind == &pm_radiation_kind)
            pm_series_add(PM_ROOM, -(double)part->repeats,
                          ((const pm_radiation *)part->map->data)->shift, chain->orbit);
}

/* The one map to which the other parts only add radiation and apertures, or NULL. */
static const polymap_map *ring_among(const pm_part *parts, size_t count)
{
    const polymap_map *ring = NULL;
    for (const pm_part *part = parts; part < parts + count; part++) {
        if (part->map->kind == &pm_radiation_kind || part->map->kind == &pm_aperture_kind)
            continue;
        if (ring || part->repeats != 1)
            return NULL;
        ring = part->map;
    }
    return count > 1 ? ring : NULL;
}

static polymap_status make_chain(polymap_context *context, const polymap_map *const *parts,
                                 const int64_t *repeats, size_t count, polymap_map **map)
{
    PM_REQUIRE(context, map);
    polymap_variables variables = POLYMAP_VARIABLES_CANONICAL;
    if (count > 0)
        PM_TRY(check_parts(context, parts, repeats, count, &variables));
    polymap_map *chain =
        pm_map_new(&pm_chain_kind, count > 0 ? parts[0]->dimension : PM_RING_DIMENSION, variables);
    pm_part *held = chain ? pm_arena_alloc(&chain->arena, count, sizeof *held) : NULL;
    if (!held) {
        polymap_map_free(chain);
        return pm_out_of_memory(context);
    }
    *(part_list *)chain->data = (part_list){held, count};
    for (size_t i = 0; i < count; i++) {
        const polymap_map *part = parts[i];
        held[i] = (pm_part){pm_map_share(part), repeats ? repeats[i] : 1};
        if (chain->order == 0 && part->order > 0) {
            guess_orbit(chain, held, i);
            memcpy(chain->quality.region, part->quality.region, sizeof chain->quality.region);
        }
        chain->order = part->order > chain->order ? part->order : chain->order;
    }
    PM_TRY(pm_map_deliver(context, chain, &chain));
    PM_TRY(pm_reach_from_parts(context, chain));
    pm_note_chain_orbit(context, chain);
    const polymap_map *ring = ring_among(held, count);
    const polymap_status status = ring ? pm_inherit(context, ring, chain) : POLYMAP_OK;
    if (status == POLYMAP_OK)
        *map = chain;
    else
        polymap_map_free(chain);
    return status;
}

polymap_status polymap_map_chain(polymap_context *context, const polymap_map *const *parts,
                                 const int64_t *repeats, size_t count, polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, make_chain(context, parts, repeats, count, map));
}

size_t polymap_map_part_count(const polymap_map *map)
{
    return map && map->kind == &pm_chain_kind ? map->traits.part_count : 0;
}

polymap_status polymap_map_get_part(polymap_context *context, const polymap_map *map, size_t index,
                                    polymap_map **part, int64_t *repeats)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, part);
    if (index >= polymap_map_part_count(map))
        return pm_fail(context, POLYMAP_EINVAL, "there is no part %zu: the map has %zu", index,
                       polymap_map_part_count(map));
    *part = pm_map_share(map->traits.parts[index].map);
    if (repeats)
        *repeats = map->traits.parts[index].repeats;
    return POLYMAP_OK;
}
