/* Coupled oscillators in any number of variables, in a closed form that owes nothing to the
 * library. Like the specimens, these only return statuses. */
#ifndef TESTS_SUPPORT_OSCILLATORS_H
#define TESTS_SUPPORT_OSCILLATORS_H

#include "support/specimens.h"

/* The first knob changes the focusing, and the second moves the orbit. */
typedef struct {
    int dimension, knobs;
} oscillators;

extern const double oscillator_centres[2], oscillator_half_widths[2];

/* A polymap_turn_fn, whose rows end with the knobs. */
int through_oscillators(void *user, double *rows, size_t count);

/* The expansion of that function without knobs. */
polymap_status oscillator_taylor(polymap_context *context, int dimension, int order,
                                 polymap_taylor **taylor);

polymap_status match_oscillators(polymap_context *context, int dimension, int order,
                                 polymap_map **map);

/* Adds the knobs, named "focus" and "steer", and a region of that radius. */
polymap_status oscillator_options(polymap_context *context, oscillators ring, int order,
                                  double radius, polymap_options **options);

polymap_status fit_oscillators(polymap_context *context, oscillators ring, int order, double radius,
                               polymap_map **map);

#endif
