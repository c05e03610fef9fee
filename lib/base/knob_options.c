/* The options that name knobs and set them. */
#include "base/checks.h"
#include "base/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static polymap_status add_knob(polymap_context *context, polymap_options *options, const char *name,
                               double low, double high)
{
    PM_REQUIRE(context, options);
    PM_REQUIRE(context, name);
    pm_knobs *knobs = &options->knobs;
    if (!pm_is_knob_name(name) || strchr("0123456789_.", name[0]))
        return pm_fail(context, POLYMAP_EINVAL,
                       "the knob's name '%.60s' is not a letter and then up to %d letters, digits, "
                       "underscores and points",
                       name, PM_KNOB_NAME - 2);
    if (!(isfinite(high - low) && isfinite(high + low) && high - low > 1e-30))
        return pm_fail(context, POLYMAP_EINVAL,
                       "the range of the knob %s must be finite and rise, not %g to %g", name, low,
                       high);
    for (int k = 0; k < knobs->count; k++)
        if (strcmp(knobs->at[k].name, name) == 0)
            return pm_fail(context, POLYMAP_EINVAL, "there is a knob %s already", name);
    if (knobs->count == PM_MOST_KNOBS)
        return pm_fail(context, POLYMAP_ELIMIT, "there may be %d knobs", PM_MOST_KNOBS);
    pm_knob *knob = &knobs->at[knobs->count++];
    *knob = (pm_knob){.centre = (low + high) / 2, .half_width = (high - low) / 2};
    memcpy(knob->name, name, strlen(name));
    return POLYMAP_OK;
}

polymap_status polymap_options_add_knob(polymap_context *context, polymap_options *options,
                                        const char *name, double low, double high)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, add_knob(context, options, name, low, high));
}

static polymap_status check_values(polymap_context *context, const polymap_options *options,
                                   int knob, const double *values, size_t count)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    PM_TRY(pm_check_range(context, "the knob", knob, 0, PM_MOST_KNOBS - 1));
    if (count > 0)
        PM_REQUIRE(context, values);
    if (count >= PTRDIFF_MAX / sizeof *values)
        return pm_fail(context, POLYMAP_EINVAL, "no array holds %zu values", count);
    return pm_check_finite(context, "a knob's values", values, count);
}

static polymap_status replace(polymap_context *context, pm_knob_setting *setting,
                              const int64_t *turns, const double *values, size_t count)
{
    pm_knob_setting made = {count, 1, NULL, NULL};
    if (count > 0) {
        made.values = malloc(count * sizeof *values);
        made.turns = turns ? malloc(count * sizeof *turns) : NULL;
        if (!made.values || (turns && !made.turns)) {
            pm_knob_setting_clear(&made);
            return pm_out_of_memory(context);
        }
        memcpy(made.values, values, count * sizeof *values);
        if (turns)
            memcpy(made.turns, turns, count * sizeof *turns);
    }
    pm_knob_setting_clear(setting);
    *setting = made;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_knob(polymap_context *context, polymap_options *options,
                                        int knob, const double *values, size_t count)
{
    PM_TRY(check_values(context, options, knob, values, count));
    return replace(context, &options->settings.of[knob], NULL, values, count);
}

polymap_status polymap_options_set_ramp(polymap_context *context, polymap_options *options,
                                        int knob, const int64_t *turns, const double *values,
                                        size_t count)
{
    PM_TRY(check_values(context, options, knob, values, count));
    if (count > 0)
        PM_REQUIRE(context, turns);
    for (size_t i = 0; i < count; i++)
        if (turns[i] <= (i > 0 ? turns[i - 1] : -1))
            return pm_fail(context, POLYMAP_EINVAL,
                           "a ramp's turns must rise from 0 or more, which its row %zu does not",
                           i + 1);
    return replace(context, &options->settings.of[knob], turns, values, count);
}

polymap_status polymap_options_add_ripple(polymap_context *context, polymap_options *options,
                                          int knob, double amplitude, double tune, double phase)
{
    PM_TRY(check_values(context, options, knob, NULL, 0));
    PM_TRY(pm_check_finite(context, "a ripple's amplitude, tune and phase",
                           (const double[]){amplitude, tune, phase}, 3));
    pm_knob_settings *settings = &options->settings;
    if (settings->ripple_count == POLYMAP_MAX_RIPPLES)
        return pm_fail(context, POLYMAP_ELIMIT, "there may be %d ripples", POLYMAP_MAX_RIPPLES);
    pm_call call = pm_enter(context);
    settings->ripples[settings->ripple_count++] =
        (pm_ripple){knob, amplitude, remainder(tune, 1), remainder(phase / (2 * PM_PI), 1)};
    return pm_leave(&call, POLYMAP_OK);
}
