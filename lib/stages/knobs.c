/* What a map tells of its knobs, and the same map with them fixed. */
#include "base/checks.h"
#include "map/deliver.h"
#include "map/motion.h"
#include "stages/walk.h"

#include <math.h>
#include <string.h>

int polymap_map_knob_count(const polymap_map *map)
{
    return map ? map->knobs.count : 0;
}

const char *polymap_map_knob_name(const polymap_map *map, int knob)
{
    return knob >= 0 && knob < polymap_map_knob_count(map) ? map->knobs.at[knob].name : "";
}

polymap_status polymap_map_get_knob_range(polymap_context *context, const polymap_map *map,
                                          int knob, double *centre, double *half_width)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, centre);
    PM_REQUIRE(context, half_width);
    if (knob < 0 || knob >= map->knobs.count)
        return pm_fail(context, POLYMAP_EINVAL, "there is no knob %d: the map has %d", knob,
                       map->knobs.count);
    *centre = map->knobs.at[knob].centre;
    *half_width = map->knobs.at[knob].half_width;
    return POLYMAP_OK;
}

static bool is_closed(const polymap_map *map)
{
    const double rounding = 1e-9 * polymap_variables_metre(map->variables);
    double image[PM_ROOM];
    memcpy(image, map->orbit, sizeof image);
    pm_program_apply(NULL, map->programs[POLYMAP_FORWARD], image, 1);
    /* Fitted kicks miss the orbit that they state by a share of their error. */
    const double allowed = rounding + fmax(0, 10 * map->quality.error * map->quality.region[0]);
    for (int k = 0; k < pm_transverse(map->dimension); k++)
        if (!(fabs(image[k] - map->orbit[k]) <= allowed))
            return false;
    return true;
}

/* A line keeps its entrance, and a ring gets the closed orbit of this setting. */
static void follow_orbit(polymap_context *context, const polymap_map *stage, polymap_map *fixed)
{
    if (!is_closed(stage))
        return;
    if (!pm_map_find_optics(fixed, stage->optics.kept_energy) && !isnan(stage->optics.tunes[0]))
        pm_note(context, "at this setting of its knobs the map has no stable closed orbit");
    pm_map_note_optics(context, fixed);
}

static polymap_status fix_stage(polymap_context *context, const void *values,
                                const polymap_map *stage, polymap_map **changed)
{
    if (!stage->kind->fix_knobs)
        return POLYMAP_OK;
    polymap_map *made = stage->kind->fix_knobs(stage, values);
    if (!made)
        return pm_out_of_memory(context);
    made->order = stage->order;
    made->optics = stage->optics;
    memcpy(made->orbit, stage->orbit, sizeof made->orbit);
    PM_TRY(pm_map_deliver(context, made, changed));
    double image[PM_ROOM];
    memcpy(image, stage->orbit, sizeof image);
    pm_program_apply(NULL, made->programs[POLYMAP_FORWARD], image, 1);
    if (!pm_all_finite(image, (size_t)stage->dimension))
        return pm_fail(context, POLYMAP_ENUMERIC, "the map overflows at this setting of its knobs");
    follow_orbit(context, stage, made);
    return pm_inherit(context, stage, made);
}

static polymap_status fix_knobs(pm_call *call, const polymap_map *map, const double *values,
                                polymap_map **fixed)
{
    PM_REQUIRE(call->context, map);
    PM_REQUIRE(call->context, fixed);
    if (map->knobs.count > 0)
        PM_REQUIRE(call->context, values);
    PM_TRY(pm_check_finite(call->context, "the knobs' values", values, (size_t)map->knobs.count));
    for (int k = 0; k < map->knobs.count; k++)
        pm_note_range(call->context, &map->knobs.at[k], values[k], values[k]);
    return pm_change_stages(call, map, fix_stage, values, fixed);
}

polymap_status polymap_map_fix_knobs(polymap_context *context, const polymap_map *map,
                                     const double *values, polymap_map **fixed)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, fix_knobs(&call, map, values, fixed));
}
