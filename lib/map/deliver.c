#include "map/deliver.h"

#include "base/checks.h"
#include "map/motion.h"

#include <math.h>
#include <string.h>

/* A turn cannot be interrupted, so its length is limited: some 50000 maps of order 7. */
static const double most_cost = 1e9;

static void describe(polymap_map *map)
{
    map->traits = (pm_traits){.keeps_exactly = true, .factor_scale = 1};
    if (map->optics.kept_energy != PM_NO_ENERGY)
        map->traits.keeps[map->optics.kept_energy] = true;
    if (map->kind->describe)
        map->kind->describe(map, &map->traits);
    map->has_callback = map->traits.has_callback;
}

static bool keeps(const void *traits, int coordinate)
{
    return ((const pm_traits *)traits)->keeps[coordinate];
}

static polymap_status limit_parts(polymap_context *context, polymap_map *map)
{
    for (size_t i = 0; i < map->traits.part_count; i++) {
        const pm_part part = map->traits.parts[i];
        map->depth = part.map->depth >= map->depth ? part.map->depth + 1 : map->depth;
        map->cost += (part.map->cost + 1) * fmax(1, (double)part.repeats);
    }
    if (map->depth > POLYMAP_MAX_CHAIN_DEPTH)
        return pm_fail(context, POLYMAP_ELIMIT, "chains may hold chains only %d deep",
                       POLYMAP_MAX_CHAIN_DEPTH);
    if (map->cost > most_cost)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "one turn of the chain takes %.2g operations, above the limit of %.2g",
                       map->cost, most_cost);
    map->stages = map->kind->method != POLYMAP_METHOD_CHAIN;
    for (size_t i = 0; i < map->traits.part_count; i++)
        map->stages += map->traits.parts[i].repeats * map->traits.parts[i].map->stages;
    return POLYMAP_OK;
}

/* A part's program asks for its knobs by their numbers, so the parts must agree on them. */
static polymap_status share_knobs(polymap_context *context, polymap_map *map)
{
    for (size_t i = 0; i < map->traits.part_count; i++) {
        const pm_knobs *own = &map->traits.parts[i].map->knobs;
        if (map->knobs.count == 0)
            map->knobs = *own;
        for (int k = 0; own->count > 0 && k < PM_MOST_KNOBS; k++) {
            pm_knob *shared = &map->knobs.at[k];
            if (strcmp(shared->name, own->at[k].name) != 0 || shared->centre != own->at[k].centre)
                return pm_fail(
                    context, POLYMAP_EINVAL,
                    "the parts of a chain must have the same knobs, in the same sequence and with "
                    "the same centres, or none; fix the others' knobs first");
            shared->half_width = fmin(shared->half_width, own->at[k].half_width);
        }
    }
    return POLYMAP_OK;
}

static polymap_status compile(polymap_context *context, polymap_map *map,
                              polymap_direction direction)
{
    if (!map->kind->compile)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "%s cannot be applied", map->kind->name);
    pm_program *program = map->programs[direction] = pm_program_new(map->dimension);
    if (!program)
        return pm_out_of_memory(context);
    PM_TRY(map->kind->compile(context, program, map, direction));
    return pm_program_finish(program) ? POLYMAP_OK : pm_out_of_memory(context);
}

static polymap_status finish(polymap_context *context, polymap_map *map)
{
    describe(map);
    PM_TRY(pm_check_variables_of(context, map->dimension, map->variables));
    if (map->traits.needs_momenta)
        PM_TRY(pm_check_canonical(context, map->variables, "an exact kick or generator"));
    PM_TRY(limit_parts(context, map));
    PM_TRY(share_knobs(context, map));
    const bool has_optics = map->optics.dimension != 0;
    if (!has_optics)
        map->optics.kept_energy =
            pm_kept_energy(map->dimension, map->variables, keeps, &map->traits);
    map->keeps_energy = map->traits.keeps_exactly && map->optics.kept_energy != PM_NO_ENERGY;
    PM_TRY(compile(context, map, POLYMAP_FORWARD));
    if (!map->traits.is_one_way)
        PM_TRY(compile(context, map, POLYMAP_BACKWARD));
    if (map->traits.part_count == 0)
        map->cost = pm_program_operations(map->programs[POLYMAP_FORWARD]);
    if (!has_optics)
        (void)pm_map_find_optics(map, map->optics.kept_energy);
    return POLYMAP_OK;
}

polymap_status pm_map_deliver(polymap_context *context, polymap_map *made, polymap_map **map)
{
    if (!made)
        return pm_out_of_memory(context);
    const polymap_status status = finish(context, made);
    if (status == POLYMAP_OK)
        *map = made;
    else
        polymap_map_free(made);
    return status;
}
