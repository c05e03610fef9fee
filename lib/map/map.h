#ifndef PM_MAP_MAP_H
#define PM_MAP_MAP_H

#include "base/knobs.h"
#include "lie/optics.h"
#include "map/kind.h"
#include "map/shears.h"

#include <stdatomic.h>

/* A kind that has factors puts them between two affine steps:
 * u = into (z - entrance), the factors, z = exit + out_of u. */
typedef struct {
    double entrance[PM_ROOM], exit[PM_ROOM];
    pm_shears into, out_of;
} pm_factor_frame;

/* What is known of where a map holds. Each is NaN where unknown. */
typedef struct {
    double region[PM_REGION_SIZES];
    double error, defect;
    double pairs_fitted, pairs_held_out, pairs_dropped;
} pm_quality;

struct polymap_map {
    atomic_size_t references;
    pm_arena arena; /* holds this struct and its arrays */
    const pm_kind *kind;
    void *data; /* the kind's own */
    polymap_variables variables;
    int dimension, order;
    double orbit[PM_ROOM]; /* in the host's variables; the centre of the aperture */
    pm_optics optics;
    pm_quality quality;
    pm_knobs knobs;            /* a chain gets its parts' when it is delivered */
    struct pm_remark *remarks; /* see map/remarks.h */
    pm_factor_frame frame;     /* the identity in a kind without factors */

    /* Set by pm_map_deliver. */
    pm_traits traits;
    int depth;      /* of chains within chains */
    double cost;    /* operations and parts in a turn */
    int64_t stages; /* see stages/walk.h */
    bool has_callback, keeps_energy;
    pm_program *programs[2]; /* by direction; NULL where it cannot go backward */
};

/* A map with an identity frame, zeros for its data, and nothing known of it, or NULL. */
polymap_map *pm_map_new(const pm_kind *kind, int dimension, polymap_variables variables);

/* Whether a kind has maps in so many variables. */
polymap_status pm_check_kind(polymap_context *context, const pm_kind *kind, int dimension);

/* Another reference, which polymap_map_free releases. */
polymap_map *pm_map_share(const polymap_map *map);

/* Checks the map and the direction, and gives what runs that way. */
polymap_status pm_map_program(polymap_context *context, const polymap_map *map,
                              polymap_direction direction, const pm_program **program);

#endif
