/* Maps that exist to stand in a chain: an RF kick, and a host's own function. */
#include "base/checks.h"
#include "map/map.h"

static polymap_status make_rf(polymap_context *context, polymap_variables variables, pm_rf rf,
                              polymap_map **map)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_variables(context, variables));
    PM_TRY(pm_check_finite(context, "an RF kick's amplitude, wavenumber, phase and offset",
                           (const double[]){rf.amplitude, rf.wavenumber, rf.phase, rf.offset}, 4));
    polymap_map *made = pm_map_new(POLYMAP_METHOD_RF, PM_RING_DIMENSION, variables);
    if (made)
        made->rf = rf;
    return pm_map_deliver(context, made, map);
}

polymap_status polymap_map_rf_kick(polymap_context *context, polymap_variables variables,
                                   double amplitude, double wavenumber, double phase, double offset,
                                   polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(
        &call, make_rf(context, variables, (pm_rf){amplitude, wavenumber, phase, offset}, map));
}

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
    polymap_map *made = pm_map_new(POLYMAP_METHOD_CALLBACK, dimension, variables);
    if (made)
        made->callback = (pm_callback){{forward, backward}, user};
    return pm_leave(&call, pm_map_deliver(context, made, map));
}
