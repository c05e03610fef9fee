#ifndef PM_MAP_MAP_H
#define PM_MAP_MAP_H

#include "lie/optics.h"
#include "map/shears.h"

#include <stdatomic.h>

enum { PM_MOST_PARTS = 1 << 20 };

/* Kicks, the paper's factors and a host's generator all act between two affine steps:
 * u = into (z - entrance), the factors, z = exit + out_of u. */
typedef struct {
    double entrance[PM_ROOM], exit[PM_ROOM];
    pm_shears into, out_of;
} pm_factor_frame;

/* The paper's factors act on `scale` u. The scale is folded into their coefficients, since
 * multiplying by it and by its rounded reciprocal would not be symplectic. */
typedef struct {
    double scale;
    double b[POLYMAP_PAPER_COEFFICIENTS];
} pm_paper;

typedef struct {
    int degree;
    double *terms;   /* in Giorgilli order */
    size_t products; /* of two terms, to find the action in one direction */
} pm_generator;

typedef struct {
    double amplitude, wavenumber, phase, offset;
} pm_rf;

typedef struct {
    polymap_stage_fn functions[2]; /* by direction */
    void *user;
} pm_callback;

typedef struct {
    polymap_map *map; /* a counted reference */
    int64_t repeats;
} pm_part;

/* What is known of where a map holds. Each is NaN where unknown. */
typedef struct {
    double region[PM_PLANE_ROOM];
    double error, defect;
    double pairs_fitted, pairs_held_out, pairs_dropped;
} pm_quality;

struct polymap_map {
    atomic_size_t references;
    pm_arena arena; /* holds this struct and its arrays */
    polymap_method method;
    polymap_variables variables;
    int dimension, order;
    double orbit[PM_ROOM]; /* in the host's variables; the centre of the aperture */
    pm_optics optics;
    pm_quality quality;

    /* The method says which of these are in use. */
    pm_factor_frame frame;
    pm_kick *kicks;
    size_t kick_count;
    pm_paper paper;
    pm_generator generator;
    pm_rf rf;
    pm_callback callback;
    pm_part *parts;
    size_t part_count;

    /* Set by pm_map_deliver. */
    int depth;   /* of chains within chains */
    double cost; /* operations and parts in a turn */
    bool has_callback, keeps_energy;
    pm_program *programs[2]; /* by direction; NULL where a callback cannot go backward */
};

/* z goes to exit + matrix (z - entrance). */
typedef struct {
    double entrance[PM_ROOM], exit[PM_ROOM];
    pm_matrix matrix;
} pm_affine;

/* The frame in which factors follow the affine map, and act on u = out_of^-1 z. */
polymap_status pm_factor_frame_init(polymap_context *context, pm_factor_frame *frame,
                                    const pm_affine *affine, pm_matrix out_of,
                                    const pm_optics *optics);

/* A map with an identity frame, no factors and nothing known of it, or NULL. */
polymap_map *pm_map_new(polymap_method method, int dimension, polymap_variables variables);

/* Another reference, which polymap_map_free releases. */
polymap_map *pm_map_share(const polymap_map *map);

/* Compiles `made`, finds its optics unless they are set, and passes it out; or frees it and fails.
 * NULL means out of memory. */
polymap_status pm_map_deliver(polymap_context *context, polymap_map *made, polymap_map **map);

/* Checks the map and the direction, and gives what runs that way. */
polymap_status pm_map_program(polymap_context *context, const polymap_map *map,
                              polymap_direction direction, const pm_program **program);

/* Sets the optics from the map itself, about the closed orbit nearest to `orbit` if there is one.
 */
void pm_map_find_optics(polymap_map *map, int kept_energy);

/* z = orbit + matrix u in the host's variables, and the inverse. */
pm_matrix pm_map_floquet(const polymap_map *map);
pm_matrix pm_map_floquet_inverse(const polymap_map *map);

#endif
