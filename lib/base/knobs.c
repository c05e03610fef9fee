#include "base/knobs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

bool pm_is_knob_name(const char *name)
{
    const size_t length = strspn(name, LETTERS "0123456789_.");
    return length > 0 && length < PM_KNOB_NAME && name[length] == '\0';
}

void pm_knob_setting_clear(pm_knob_setting *setting)
{
    free(setting->values);
    free(setting->turns);
    *setting = (pm_knob_setting){0};
}

bool pm_settings_vary(const pm_knob_settings *settings)
{
    for (int k = 0; k < PM_MOST_KNOBS; k++)
        if (settings->of[k].turns)
            return true;
    return settings->ripple_count > 0;
}

void pm_note_range(polymap_context *context, const pm_knob *knob, double lowest, double highest)
{
    const double allowed = 1.001 * knob->half_width;
    const bool is_low = knob->centre - lowest > highest - knob->centre;
    if (!(fabs((is_low ? lowest : highest) - knob->centre) <= allowed))
        pm_note(context,
                "the knob %s reaches %.6g, outside its range of %.6g to %.6g; the map is "
                "symplectic there, but may be far from the ring",
                knob->name, is_low ? lowest : highest, knob->centre - knob->half_width,
                knob->centre + knob->half_width);
}

static void note_extremes(polymap_context *context, const pm_knob *knob,
                          const pm_knob_setting *setting, double swing)
{
    double lowest = setting->count ? INFINITY : knob->centre;
    double highest = setting->count ? -INFINITY : knob->centre;
    for (size_t i = 0; i < setting->count; i++) {
        lowest = fmin(lowest, setting->values[i]);
        highest = fmax(highest, setting->values[i]);
    }
    pm_note_range(context, knob, lowest - swing, highest + swing);
}

polymap_status pm_check_settings(polymap_context *context, const pm_knobs *knobs,
                                 const pm_knob_settings *settings, size_t particles)
{
    double swings[PM_MOST_KNOBS] = {0};
    for (int i = 0; i < settings->ripple_count; i++)
        swings[settings->ripples[i].knob] += fabs(settings->ripples[i].amplitude);
    for (int k = 0; k < PM_MOST_KNOBS; k++) {
        const pm_knob_setting *setting = &settings->of[k];
        if (setting->count == 0 && swings[k] == 0)
            continue;
        if (k >= knobs->count)
            return pm_fail(context, POLYMAP_EINVAL,
                           "the options set more knobs than there are: the map has %d",
                           knobs->count);
        if (!setting->turns && setting->count > 1 && setting->count != particles)
            return pm_fail(context, POLYMAP_EINVAL,
                           "the knob %s has values for %zu particles, and there are %zu",
                           knobs->at[k].name, setting->count, particles);
        note_extremes(context, &knobs->at[k], setting, swings[k]);
    }
    return POLYMAP_OK;
}
