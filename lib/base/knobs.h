/* Knobs: what a map has, and how a run sets them. */
#ifndef PM_BASE_KNOBS_H
#define PM_BASE_KNOBS_H

#include "base/call.h"

enum { PM_KNOB_NAME = 32 };

typedef struct {
    char name[PM_KNOB_NAME];
    double centre, half_width;
} pm_knob;

/* Those beyond the count are zeros. */
typedef struct {
    int count;
    pm_knob at[PM_MOST_KNOBS];
} pm_knobs;

/* No values leave the knob at its centre. Without `turns`, there is one for all or for each
 * particle; with them, they are a ramp. */
typedef struct {
    size_t count, stride;
    double *values;
    int64_t *turns;
} pm_knob_setting;

typedef struct {
    int knob;
    double amplitude, tune, phase; /* the last two in periods, from -1/2 to 1/2 */
} pm_ripple;

typedef struct pm_knob_settings {
    pm_knob_setting of[PM_MOST_KNOBS];
    int ripple_count;
    pm_ripple ripples[POLYMAP_MAX_RIPPLES];
} pm_knob_settings;

/* Only such names are safe in any header or script. Those from files are numbers. */
bool pm_is_knob_name(const char *name);

void pm_knob_setting_clear(pm_knob_setting *setting);

/* Whether any knob changes with the turn. */
bool pm_settings_vary(const pm_knob_settings *settings);

/* Fails unless the settings suit these knobs and that many particles. Notes one out of range. */
polymap_status pm_check_settings(polymap_context *context, const pm_knobs *knobs,
                                 const pm_knob_settings *settings, size_t particles);

/* Notes it if these values of a knob leave its range. */
void pm_note_range(polymap_context *context, const pm_knob *knob, double lowest, double highest);

#endif
