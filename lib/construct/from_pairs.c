#include "construct/from_pairs.h"

#include "base/checks.h"
#include "base/random.h"
#include "fit/find_reach.h"
#include "fit/sample.h"
#include "fit/tracking.h"
#include "kinds/table.h"
#include "map/motion.h"
#include "taylor/slopes.h"

#include <string.h>

/* Those held out are picked at random, since any pattern could match one in the file. */
static polymap_status gather(pm_call *call, int dimension, const double *pairs, size_t count,
                             pm_tracking *data)
{
    const size_t width = (size_t)dimension;
    size_t finite = 0;
    for (size_t i = 0; i < count; i++)
        finite += pm_all_finite(pairs + 2 * i * width, 2 * width);
    data->dropped = count - finite;
    data->held_out = finite / 10;
    if (data->dropped > 0)
        pm_note(call->context, "dropped %zu of the %zu pairs: their particles were lost",
                data->dropped, count);
    if (!pm_pairs_init(&data->all, &call->scratch, dimension, finite))
        return pm_out_of_memory(call->context);
    uint64_t state = 0;
    size_t front = 0;
    size_t back = finite;
    for (const double *pair = pairs; front < back; pair += 2 * width) {
        if (!pm_all_finite(pair, 2 * width))
            continue;
        const bool held = pm_random(&state) % (back - front) < data->held_out - (finite - back);
        const size_t at = (held ? --back : front++) * width;
        memcpy(data->all.before + at, pair, width * sizeof *pair);
        memcpy(data->all.after + at, pair + width, width * sizeof *pair);
        pm_points_from_host(data->options->variables, dimension, data->all.before + at, 1);
        pm_points_from_host(data->options->variables, dimension, data->all.after + at, 1);
    }
    return POLYMAP_OK;
}

/* The fitted map knows its orbit and optics better than the builder did at its start. */
static void describe(const pm_tracking *data, polymap_map *map)
{
    pm_map_find_optics(map, data->kept_energy);
    double orbit[PM_ROOM];
    memcpy(orbit, map->orbit, sizeof orbit);
    pm_points_from_host(map->variables, map->dimension, orbit, 1);
    const pm_matrix to_floquet = pm_matrix_symplectic_inverse(map->optics.frame);
    double radii[PM_PLANE_ROOM];
    pm_covering_radii(&to_floquet, &map->optics, orbit, data->all.before, data->all.count,
                      (size_t)map->dimension, radii);
    pm_optics_region(&map->optics, map->variables, radii, map->quality.region);
    map->quality.pairs_fitted = (double)(data->all.count - data->held_out);
    map->quality.pairs_held_out = (double)data->held_out;
    map->quality.pairs_dropped = (double)data->dropped;
}

polymap_status pm_fitted_kind(polymap_context *context, const polymap_options *options,
                              const pm_kind **kind)
{
    *kind = pm_kind_of_method(options->method);
    if (!*kind || !(*kind)->from_pairs || !(*kind)->points_wanted)
        return pm_fail(context, POLYMAP_EINVAL, "only kicks and lenses can be fitted to pairs");
    return POLYMAP_OK;
}

polymap_status pm_fit_pairs(pm_call *call, int dimension, const double *pairs, size_t count,
                            const polymap_options *options, const pm_affine *probed,
                            polymap_map **map)
{
    polymap_context *context = call->context;
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_rows(context, pairs, count));
    PM_REQUIRE(context, map);
    const pm_kind *kind = NULL;
    PM_TRY(pm_fitted_kind(context, options, &kind));
    pm_tracking data = {.options = options, .probed = probed};
    PM_TRY(gather(call, dimension, pairs, count, &data));
    data.kept_energy = pm_pairs_kept_energy(&data.all, options->variables);
    polymap_map *made = NULL;
    PM_TRY(kind->from_pairs(call, &data, &made));
    describe(&data, made);
    PM_TRY(pm_reach_from_pairs(call, &data.all, made));
    *map = made;
    return POLYMAP_OK;
}

polymap_status polymap_map_fit(polymap_context *context, int dimension, const double *pairs,
                               size_t count, const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, pm_fit_pairs(&call, dimension, pairs, count,
                                        pm_options_or_defaults(options), NULL, map));
}
