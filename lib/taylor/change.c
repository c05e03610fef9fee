#include "taylor/taylor.h"

static polymap_status change_both(polymap_context *context, polymap_taylor *map,
                                  polymap_taylor *entry, pm_change_fn change, const void *settings,
                                  polymap_taylor **result)
{
    double *work = pm_series_alloc(map->algebra, &map->arena, PM_CHANGE_WORK);
    if (!work)
        return pm_out_of_memory(context);
    pm_series_identity(entry->algebra, entry->terms);
    for (int k = 0; k < entry->algebra.variables; k++)
        pm_taylor_output(entry, k)[0] = entry->entrance[k];
    change(settings, entry, work);
    change(settings, map, work);
    polymap_taylor *to_old = NULL;
    PM_TRY(polymap_taylor_invert(context, entry, &to_old));
    const polymap_status status = polymap_taylor_compose(context, to_old, map, result);
    polymap_taylor_free(to_old);
    if (status == POLYMAP_OK)
        (*result)->is_line = map->is_line;
    return status;
}

polymap_status pm_taylor_change_variables(polymap_context *context, const polymap_taylor *taylor,
                                          pm_change_fn change, const void *settings,
                                          polymap_taylor **result)
{
    polymap_taylor *map = pm_taylor_copy(taylor, taylor->algebra.order);
    polymap_taylor *entry = pm_taylor_copy(taylor, taylor->algebra.order);
    const polymap_status status = map && entry
                                      ? change_both(context, map, entry, change, settings, result)
                                      : pm_out_of_memory(context);
    polymap_taylor_free(map);
    polymap_taylor_free(entry);
    return status;
}
