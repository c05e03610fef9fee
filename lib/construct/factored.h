/* A factored input, and the two methods that make a polynomial map of it. */
#ifndef PM_CONSTRUCT_FACTORED_H
#define PM_CONSTRUCT_FACTORED_H

#include "base/options.h"
#include "fit/kick_fit.h"
#include "lie/lie.h"

enum { PM_HELD_OUT_POINTS = 2000 };

typedef struct {
    const polymap_options *options;
    polymap_variables variables; /* the host's; everything below is canonical */
    const polymap_taylor *whole; /* the input at its full order */
    polymap_taylor *owned;       /* `whole`, if it was made here */
    polymap_lie *lie;            /* with its generators in the coordinates of `out_of` */
    pm_optics optics;
    pm_matrix out_of;
} pm_factored;

/* Gives a new map its frame, its orbit, its optics and its region. */
polymap_status pm_start_map(polymap_context *context, const pm_factored *input, polymap_map *map);

/* A pm_attempt_fn whose job is a pm_factored. */
polymap_status pm_construct_kicks(polymap_context *context, const void *job, int order,
                                  pm_span span, polymap_map **map);

polymap_status pm_construct_paper(pm_call *call, const pm_factored *input, int order,
                                  polymap_map **map);

#endif
