#include "stages/walk.h"

#include "base/checks.h"
#include "map/remarks.h"
#include "stages/stages.h"

#include <inttypes.h>

static void visit_from(const polymap_map *map, int64_t first, bool forward, pm_visit_fn visit,
                       void *user)
{
    if (map->kind != &pm_chain_kind) {
        visit(user, map, first);
        return;
    }
    const size_t count = map->traits.part_count;
    int64_t done = 0;
    for (size_t i = 0; i < count; i++) {
        const pm_part part = map->traits.parts[forward ? i : count - 1 - i];
        const int64_t size = part.map->stages;
        for (int64_t pass = 0; size > 0 && pass < part.repeats; pass++, done += size)
            visit_from(part.map, first + (forward ? done : map->stages - done - size), forward,
                       visit, user);
    }
}

void pm_visit_stages(const polymap_map *map, polymap_direction direction, pm_visit_fn visit,
                     void *user)
{
    visit_from(map, 0, direction == POLYMAP_FORWARD, visit, user);
}

int64_t polymap_map_stage_count(const polymap_map *map)
{
    return map ? map->stages : 0;
}

polymap_status polymap_map_get_stage(polymap_context *context, const polymap_map *map,
                                     int64_t index, polymap_map **stage)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, stage);
    if (index < 0 || index >= map->stages)
        return pm_fail(context, POLYMAP_EINVAL,
                       "there is no stage %" PRId64 ": the map has %" PRId64, index, map->stages);
    while (map->kind == &pm_chain_kind) {
        const pm_part *part = map->traits.parts;
        for (; index >= part->repeats * part->map->stages; part++)
            index -= part->repeats * part->map->stages;
        map = part->map;
        index %= map->stages;
    }
    *stage = pm_map_share(map);
    return POLYMAP_OK;
}

polymap_status pm_inherit(polymap_context *context, const polymap_map *ring, polymap_map *chain)
{
    /* A periodic ring has its cell's remarks, where it has none of its own. */
    if (ring->traits.part_count == 1)
        PM_TRY(pm_inherit(context, ring->traits.parts[0].map, chain));
    chain->quality = ring->quality;
    for (const pm_remark *remark = ring->remarks; remark; remark = remark->next)
        if (!pm_map_add_remark(chain, *remark))
            return pm_out_of_memory(context);
    return POLYMAP_OK;
}

/* A map that has been met, and a counted reference to what takes its place, or NULL if it stays. */
typedef struct replacement {
    const polymap_map *old;
    polymap_map *changed;
    struct replacement *next;
} replacement;

typedef struct {
    pm_call *call;
    pm_change_stage_fn change;
    const void *settings;
    replacement *met;
} rewriting;

static polymap_status rewrite(rewriting *job, const polymap_map *map, const polymap_map **result);

static polymap_status rewrite_chain(rewriting *job, const polymap_map *chain, polymap_map **changed)
{
    polymap_context *context = job->call->context;
    const size_t count = chain->traits.part_count;
    const polymap_map **parts = pm_arena_alloc(&job->call->scratch, count, sizeof(polymap_map *));
    int64_t *repeats = pm_arena_alloc(&job->call->scratch, count, sizeof *repeats);
    if (!parts || !repeats)
        return pm_out_of_memory(context);
    bool differs = false;
    for (size_t i = 0; i < count; i++) {
        const pm_part part = chain->traits.parts[i];
        PM_TRY(rewrite(job, part.map, &parts[i]));
        repeats[i] = part.repeats;
        differs = differs || parts[i] != part.map;
    }
    if (!differs)
        return POLYMAP_OK;
    PM_TRY(polymap_map_chain(context, parts, repeats, count, changed));
    return pm_inherit(context, chain, *changed);
}

static polymap_status rewrite(rewriting *job, const polymap_map *map, const polymap_map **result)
{
    replacement *found = job->met;
    while (found && found->old != map)
        found = found->next;
    if (!found) {
        found = pm_arena_alloc(&job->call->scratch, 1, sizeof *found);
        if (!found)
            return pm_out_of_memory(job->call->context);
        *found = (replacement){map, NULL, job->met};
        job->met = found;
        PM_TRY(map->kind == &pm_chain_kind
                   ? rewrite_chain(job, map, &found->changed)
                   : job->change(job->call->context, job->settings, map, &found->changed));
    }
    *result = found->changed ? found->changed : map;
    return POLYMAP_OK;
}

polymap_status pm_change_stages(pm_call *call, const polymap_map *map, pm_change_stage_fn change,
                                const void *settings, polymap_map **result)
{
    rewriting job = {call, change, settings, NULL};
    const polymap_map *whole = NULL;
    const polymap_status status = rewrite(&job, map, &whole);
    if (status == POLYMAP_OK)
        *result = pm_map_share(whole);
    for (const replacement *each = job.met; each; each = each->next)
        polymap_map_free(each->changed);
    return status;
}
