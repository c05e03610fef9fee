#include "construct/from_pairs.h"

#include "base/checks.h"
#include "base/random.h"
#include "construct/verdict.h"
#include "fit/diagnose.h"
#include "fit/find_reach.h"
#include "fit/knob_pairs.h"
#include "fit/regression.h"
#include "fit/sample.h"
#include "fit/tracking.h"
#include "kinds/table.h"
#include "map/motion.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

/* Those held out are picked at random, since any pattern could match one in the file. */
static polymap_status gather(pm_call *call, int dimension, const double *pairs, size_t count,
                             pm_tracking *data)
{
    const pm_knobs *knobs = &data->options->knobs;
    const size_t width = (size_t)dimension;
    const size_t row = 2 * width + (size_t)knobs->count;
    size_t finite = 0;
    for (size_t i = 0; i < count; i++) {
        PM_TRY(pm_check_finite(call->context, "a pair's knobs", pairs + i * row + 2 * width,
                               row - 2 * width));
        finite += pm_all_finite(pairs + i * row, 2 * width);
    }
    data->dropped = count - finite;
    data->held_out = finite / 10;
    if (data->dropped > 0)
        pm_note(call->context, "dropped %zu of the %zu pairs: their particles were lost",
                data->dropped, count);
    double *settings = pm_doubles(&call->scratch, finite * (size_t)knobs->count);
    if (!settings || !pm_pairs_init(&data->all, &call->scratch, dimension, finite))
        return pm_out_of_memory(call->context);
    data->all.settings = knobs->count > 0 ? settings : NULL;
    uint64_t state = 0;
    size_t front = 0;
    size_t back = finite;
    for (const double *pair = pairs; front < back; pair += row) {
        if (!pm_all_finite(pair, 2 * width))
            continue;
        const bool held = pm_random(&state) % (back - front) < data->held_out - (finite - back);
        const size_t at = (held ? --back : front++) * width;
        for (int k = 0; k < knobs->count; k++)
            settings[at / width * (size_t)knobs->count + (size_t)k] =
                pair[2 * dimension + k] - knobs->at[k].centre;
        memcpy(data->all.before + at, pair, width * sizeof *pair);
        memcpy(data->all.after + at, pair + width, width * sizeof *pair);
        pm_points_from_host(data->options->variables, dimension, data->all.before + at, 1);
        pm_points_from_host(data->options->variables, dimension, data->all.after + at, 1);
    }
    return POLYMAP_OK;
}

/* Whether the mean of the points is within twice their spread of the orbit, in every plane. */
static bool surround(const pm_pairs *pairs, const pm_optics *optics, const double *orbit)
{
    double offset[PM_ROOM];
    const pm_matrix to_floquet = pm_matrix_symplectic_inverse(optics->frame);
    const pm_matrix half = pm_matrix_multiply(
        to_floquet, pm_covariance(pairs->before, pairs->count, pairs->dimension, offset));
    const size_t width = (size_t)pairs->dimension;
    pm_series_add(width, -1, orbit, offset);
    pm_matrix_apply(&to_floquet, pairs->dimension, offset, offset);
    for (int q = 0; q < pm_oscillating(pairs->dimension, optics->kept_energy); q += 2) {
        const double variance = pm_series_dot(width, half.at[q], to_floquet.at[q]) +
                                pm_series_dot(width, half.at[q + 1], to_floquet.at[q + 1]);
        if (!(hypot(offset[q], offset[q + 1]) <= 2 * sqrt(variance)))
            return false;
    }
    return true;
}

/* The fitted map knows its orbit and optics better than the builder did at its start. */
static void describe(polymap_context *context, const pm_tracking *data, polymap_map *map)
{
    const bool closes = pm_map_find_optics(map, data->kept_energy);
    double orbit[PM_ROOM];
    memcpy(orbit, map->orbit, sizeof orbit);
    pm_points_from_host(map->variables, map->dimension, orbit, 1);
    pm_map_note_optics(context, map);
    if (!isnan(map->optics.tunes[0]) && !(closes && surround(&data->all, &map->optics, orbit)))
        pm_note(
            context,
            "no closed orbit lies among the pairs, so the map's orbit, tunes and region are "
            "%s. If this is a ring, its particles will leave the pairs: sample about its closed "
            "orbit, which with RF may be at another time",
            closes ? "extrapolated" : "those of their centre");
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
                              int dimension, const pm_kind **kind)
{
    *kind = pm_kind_of_method(options->method);
    if (!*kind || !(*kind)->from_pairs || !(*kind)->points_wanted)
        return pm_fail(context, POLYMAP_EINVAL, "only kicks and lenses can be fitted to pairs");
    if (options->knobs.count > 0 && options->method != POLYMAP_METHOD_KICKS)
        return pm_fail(context, POLYMAP_EINVAL, "only kicks keep knobs");
    PM_TRY(pm_check_kind(context, *kind, dimension));
    PM_TRY(pm_check_variables_of(context, dimension, options->variables));
    return pm_check_kick_order(context, dimension, options->knobs.count, options->order);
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
    PM_TRY(pm_fitted_kind(context, options, dimension, &kind));
    pm_tracking data = {.options = options, .probed = probed};
    PM_TRY(gather(call, dimension, pairs, count, &data));
    PM_TRY(pm_check_pair_settings(context, &options->knobs, &data.all));
    data.kept_energy = pm_pairs_kept_energy(&data.all, options->variables);
    polymap_map *made = NULL;
    polymap_status status = kind->from_pairs(call, &data, &made);
    if (status == POLYMAP_OK && data.all.settings) {
        status = pm_move_pairs_to_centre(call, made, &data.all, &pairs);
        count = data.all.count;
    }
    if (status == POLYMAP_OK) {
        describe(context, &data, made);
        status = pm_judge_error(context, options, made, pairs, count);
    }
    status = pm_diagnose_pairs(context, &data, status, made ? made->quality.error : NAN);
    if (status != POLYMAP_OK) {
        polymap_map_free(made);
        return status;
    }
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
