#include "fit/knob_pairs.h"

#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

/* One more than a cubic needs, so that a higher power shows as an error. */
enum { FEWEST_VALUES = 5 };

static polymap_status check_knob(polymap_context *context, const pm_knob *knob,
                                 const double *deviations, size_t stride, size_t count)
{
    const double covered = 0.8, apart = 0.05 * knob->half_width;
    double lowest = INFINITY, highest = -INFINITY, distinct[FEWEST_VALUES];
    int found = 0;
    for (size_t i = 0; i < count; i++) {
        const double deviation = deviations[i * stride];
        lowest = fmin(lowest, deviation);
        highest = fmax(highest, deviation);
        bool is_new = found < FEWEST_VALUES;
        for (int j = 0; is_new && j < found; j++)
            is_new = fabs(deviation - distinct[j]) > apart;
        if (is_new)
            distinct[found++] = deviation;
    }
    const double nearer = fmin(-lowest, highest), farther = fmax(-lowest, highest);
    if (nearer < covered * knob->half_width || farther * covered > knob->half_width)
        return pm_fail(
            context, POLYMAP_EINVAL,
            "the pairs have the knob %s from %.6g to %.6g, which is not its range of %.6g to %.6g",
            knob->name, knob->centre + lowest, knob->centre + highest,
            knob->centre - knob->half_width, knob->centre + knob->half_width);
    if (found < FEWEST_VALUES)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the pairs have %d well-separated values of the knob %s, and a fit needs %d",
                       found, knob->name, FEWEST_VALUES);
    return POLYMAP_OK;
}

polymap_status pm_check_pair_settings(polymap_context *context, const pm_knobs *knobs,
                                      const pm_pairs *pairs)
{
    for (int k = 0; pairs->count > 0 && k < knobs->count; k++)
        PM_TRY(check_knob(context, &knobs->at[k], pairs->settings + k, (size_t)knobs->count,
                          pairs->count));
    return POLYMAP_OK;
}

polymap_status pm_move_pairs_to_centre(pm_call *call, const polymap_map *map, pm_pairs *pairs,
                                       const double **rows)
{
    const size_t width = (size_t)map->dimension, knobs = (size_t)map->knobs.count;
    const size_t count = pairs->count;
    double *images = pm_doubles(&call->scratch, 2 * count * width);
    double *values = pm_doubles(&call->scratch, count * knobs);
    if (!images || !values)
        return pm_out_of_memory(call->context);
    for (size_t i = 0; i < count * knobs; i++)
        values[i] = map->knobs.at[i % knobs].centre + pairs->settings[i];
    pm_knob_settings each = {0};
    for (size_t k = 0; k < knobs; k++)
        each.of[k] = (pm_knob_setting){count, knobs, values + k, NULL};
    for (size_t at_setting = 0; at_setting < 2; at_setting++) {
        memcpy(images, pairs->before, count * width * sizeof *images);
        pm_points_to_host(map->variables, map->dimension, images, count);
        pm_program_apply_at(call->context, map->programs[POLYMAP_FORWARD],
                            at_setting ? &each : NULL, images, count);
        pm_points_from_host(map->variables, map->dimension, images, count);
        pm_series_add(count * width, at_setting ? -1 : 1, images, pairs->after);
    }
    pairs->settings = NULL;
    for (size_t i = 0; i < 2 * count; i++)
        memcpy(images + i * width, (i % 2 ? pairs->after : pairs->before) + i / 2 * width,
               width * sizeof *images);
    pm_points_to_host(map->variables, map->dimension, images, 2 * count);
    *rows = images;
    return POLYMAP_OK;
}
