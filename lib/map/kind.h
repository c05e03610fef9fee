/* A kind of map: one row of operations. kinds/table.c lists the rows. */
#ifndef PM_MAP_KIND_H
#define PM_MAP_KIND_H

#include "base/call.h"
#include "kernel/program.h"

struct pm_codec;        /* map/codec.h */
struct pm_taylor_input; /* fit/taylor_input.h */
struct pm_tracking;     /* fit/tracking.h */

typedef struct {
    polymap_map *map; /* a counted reference */
    int64_t repeats;
} pm_part;

/* What the rest of the library has to know of a map. */
typedef struct {
    bool keeps[PM_ROOM]; /* the longitudinal coordinates that its linear motion keeps */
    bool keeps_exactly;  /* a kept energy comes back to the bit */
    bool needs_momenta;  /* it cannot act on elegant's variables */
    bool has_callback, is_one_way;
    int effects;          /* a set of polymap_effect */
    double factor_scale;  /* the host sees the factors act on this times the frame's u */
    const pm_part *parts; /* the other maps that it holds, which are stored before it */
    size_t part_count;
} pm_traits;

/* Appends a factor, or with a sign of -1 its inverse. What the program must keep goes in `arena`.
 */
typedef polymap_status (*pm_emit_factor_fn)(polymap_context *context, pm_program *program,
                                            pm_arena *arena, const polymap_map *map, size_t factor,
                                            double sign);

/* A call that needs an entry which is NULL fails with a status. */
typedef struct {
    polymap_method method;
    const char *tag;        /* of its record in a file: up to eight capitals and digits */
    const char *name;       /* as in "... cannot be saved" */
    bool has_any_dimension; /* otherwise at most six variables */
    size_t data_size;       /* of map->data, which starts as zeros */

    /* Emits one turn. Only correctly rounded arithmetic may be used, in an order that never
     * changes, so that a stored map gives the same bits everywhere and for good. */
    polymap_status (*compile)(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction);
    /* Corrects the usual traits: those of a map that keeps exactly the energy that its optics name.
     * NULL leaves them. */
    void (*describe)(const polymap_map *map, pm_traits *traits);
    /* Frees what is not in the map's arena, even of a map half made. NULL if there is nothing. */
    void (*release)(polymap_map *map);

    /* For a kind that has factors within map->frame. */
    size_t (*factor_count)(const polymap_map *map);
    pm_emit_factor_fn emit_factor;
    polymap_series *(*generator)(const polymap_map *map, size_t factor); /* NULL: out of memory */

    /* For a kind that has knobs of its own: the map, not yet delivered, in which they have these
     * values, with its frame and its data. NULL when out of memory. */
    polymap_map *(*fix_knobs)(const polymap_map *map, const double *values);

    /* Stores or loads the data, as the codec says; storing changes nothing. */
    void (*code)(struct pm_codec *codec, polymap_map *map);
    /* What loading takes beyond reading the bytes, in units of about 12 ns or 2 bytes; NULL for 0.
     */
    double (*effort)(const polymap_map *map);

    /* The order through which the input is factored, and so checked, before `from_taylor` gets it.
     * The input has the order `own`, and can be factored through `available`. */
    polymap_status (*choose_order)(polymap_context *context, const polymap_options *options,
                                   int own, int available, int *order);
    /* The builders give a delivered map, with its error if there is a region or there are pairs. */
    polymap_status (*from_taylor)(pm_call *call, const struct pm_taylor_input *input,
                                  polymap_map **map);
    polymap_status (*from_pairs)(pm_call *call, const struct pm_tracking *tracking,
                                 polymap_map **map);
    /* How many points of a host's function to track for `from_pairs`. */
    size_t (*points_wanted)(const polymap_options *options, int dimension, int kept_energy);
} pm_kind;

static inline double pm_sign_of(polymap_direction direction)
{
    return direction == POLYMAP_FORWARD ? 1 : -1;
}

#endif
