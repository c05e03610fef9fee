/* What a map does beyond symplectic motion, and the same map without it. */
#include "base/checks.h"
#include "stages/radiation.h"
#include "stages/stages.h"
#include "stages/walk.h"

#include <math.h>
#include <string.h>

int polymap_map_effects(const polymap_map *map)
{
    return map ? map->traits.effects : 0;
}

static polymap_status switch_off(polymap_context *context, const void *settings,
                                 const polymap_map *stage, polymap_map **changed)
{
    const int effects = *(const int *)settings;
    if (!(stage->traits.effects & effects))
        return POLYMAP_OK;
    if (stage->kind == &pm_aperture_kind)
        return polymap_map_aperture_stage(context, stage->dimension, stage->variables,
                                          POLYMAP_SHAPE_RECTANGLE, INFINITY, INFINITY, 0, 0,
                                          changed);
    pm_radiation rest = *(const pm_radiation *)stage->data;
    if (effects & POLYMAP_EFFECT_DAMPING)
        memset(rest.changes, 0, sizeof rest.changes);
    if (effects & POLYMAP_EFFECT_NOISE)
        rest.normals = 0;
    return pm_radiation_map(context, stage->dimension, stage->variables, &rest, changed);
}

static polymap_status leave_out(pm_call *call, const polymap_map *map, int effects,
                                polymap_map **result)
{
    enum { ALL = POLYMAP_EFFECT_DAMPING | POLYMAP_EFFECT_NOISE | POLYMAP_EFFECT_APERTURE };
    PM_REQUIRE(call->context, map);
    PM_REQUIRE(call->context, result);
    PM_TRY(pm_check_range(call->context, "a set of effects", effects, 0, ALL));
    return pm_change_stages(call, map, switch_off, &effects, result);
}

polymap_status polymap_map_without(polymap_context *context, const polymap_map *map, int effects,
                                   polymap_map **result)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, leave_out(&call, map, effects, result));
}
