#ifndef PM_BASE_OPTIONS_H
#define PM_BASE_OPTIONS_H

#include "base/call.h"
#include "base/knobs.h"

enum { PM_DEFAULT_ORDER = 7 };

struct polymap_options {
    polymap_method method;
    int order; /* 0 for the default */
    polymap_frame frame;
    bool has_region;
    double region[PM_REGION_SIZES];
    double tolerance; /* 0 for none */
    double defect_limit;
    polymap_variables variables;
    int64_t seed;
    int lenses;         /* 0 for any number */
    polymap_map *start; /* a counted reference, or NULL */
    polymap_direction direction;
    bool has_aperture;
    double aperture[2];
    int64_t record_every;
    polymap_record_fn record; /* NULL for none */
    void *record_user;
    int64_t first_turn;
    bool keeps_radiation;
    int64_t *particle_numbers; /* owned; NULL for their places */
    size_t numbered;
    pm_knobs knobs;            /* that a fit keeps */
    pm_knob_settings settings; /* in tracking; it owns their arrays */
};

/* The defaults if `options` is NULL. */
const polymap_options *pm_options_or_defaults(const polymap_options *options);

#endif
