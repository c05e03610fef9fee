/* What a builder gets of a Taylor map or a Lie map. */
#ifndef PM_FIT_TAYLOR_INPUT_H
#define PM_FIT_TAYLOR_INPUT_H

#include "base/options.h"
#include "fit/pairs.h"
#include "fit/sample.h"
#include "lie/lie.h"

enum { PM_HELD_OUT_POINTS = 2000 };

typedef struct pm_taylor_input {
    const polymap_options *options;
    polymap_variables variables; /* the host's; everything below is canonical */
    const polymap_taylor *whole; /* the input at its full order */
    /* NULL, or the same with its knobs, which are its last variables and have no outputs. */
    const polymap_taylor *with_knobs;
    int order;              /* that the kind chose */
    const polymap_lie *lie; /* through that order, with its generators in u */
    pm_affine affine;       /* with its matrix repaired */
    pm_optics optics;       /* of that matrix */
    pm_matrix out_of;       /* z = exit + out_of u */
    pm_region region;       /* its radii are 0 if the options have none */
} pm_taylor_input;

/* The usual `choose_order`: the order asked for, or else the input's own up to `usual`. */
polymap_status pm_choose_order(polymap_context *context, const polymap_options *options, int own,
                               int available, int usual, int *order);

/* Gives a new map its frame, its orbit, its optics and its region. */
polymap_status pm_start_map(polymap_context *context, const pm_taylor_input *input,
                            polymap_map *map);

/* Pairs of the whole input at points of a region, in the coordinates u of a started map. */
polymap_status pm_input_pairs(polymap_context *context, pm_arena *arena,
                              const pm_taylor_input *input, const polymap_map *map,
                              const pm_region *region, int64_t seed, size_t count, pm_pairs *pairs);

/* The weights that take a miss in u to the one-turn error over that region. */
pm_matrix pm_input_error_weights(const pm_taylor_input *input, const pm_region *region);

/* Pairs of the whole input over its region, as polymap_map_compare takes them, in the call's
 * scratch. */
polymap_status pm_whole_turn_pairs(pm_call *call, const pm_taylor_input *input, size_t count,
                                   double **pairs);

/* Sets the error of a delivered map over the input's region. */
polymap_status pm_measure_error(pm_call *call, const pm_taylor_input *input, polymap_map *map);

#endif
