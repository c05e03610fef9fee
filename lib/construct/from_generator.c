#include "base/options.h"
#include "map/map.h"
#include "series/series.h"

static polymap_status from_generator(polymap_context *context, const polymap_series *h,
                                     const polymap_options *options, polymap_map **map)
{
    PM_REQUIRE(context, h);
    PM_REQUIRE(context, map);
    polymap_map *made =
        pm_map_new(POLYMAP_METHOD_GENERATOR, h->algebra.variables, options->variables);
    double *terms = made ? pm_series_alloc(h->algebra, &made->arena, 1) : NULL;
    if (!terms) {
        polymap_map_free(made);
        return pm_out_of_memory(context);
    }
    pm_series_copy(h->terms, h->algebra.count, terms, h->algebra.count);
    made->generator = (pm_generator){.degree = h->algebra.order, .terms = terms};
    return pm_map_deliver(context, made, map);
}

polymap_status polymap_map_from_generator(polymap_context *context, const polymap_series *h,
                                          const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, from_generator(context, h, pm_options_or_defaults(options), map));
}
