/* The kernels: one source, compiled for each instruction set. */
#ifndef PM_KERNEL_KERNEL_H
#define PM_KERNEL_KERNEL_H

#include "kernel/operations.h"

enum { PM_MOST_LANES = 96 };

/* What a run adds to its map: noise, and the settings of knobs. */
typedef struct {
    uint64_t seed;
    const int64_t *numbers; /* of the particles, by their indices; NULL for those themselves */
    const struct pm_knob_settings *settings;
} pm_conditions;

/* Particles side by side. Register r of lane i is registers[r * width + i]. */
typedef struct {
    _Alignas(64) double registers[PM_REGISTERS * PM_MOST_LANES];
    _Alignas(64) double previous[PM_ROOM * PM_MOST_LANES]; /* before the last turn */
    int64_t indices[PM_MOST_LANES];                        /* in the host's arrays */
    int64_t turns[PM_MOST_LANES];                          /* completed before this advance */
    int64_t elapsed;                                       /* turns completed in this advance */
    size_t width, live;                                    /* the live lanes come first */
    int failure;                                           /* of a callback */
    const pm_conditions *conditions;                       /* NULL leaves them out */
    uint32_t first_draw, draws; /* of noise: where a turn starts, and is */
} pm_lanes;

/* Coordinate k is inside while |z - centre[k]| <= reach[k], which NaN never is. */
typedef struct {
    double centre[PM_ROOM], reach[PM_ROOM];
} pm_bounds;

/* Runs up to `turns` turns, and stops early after one in which a live lane left the bounds (if
 * there are any) or a callback failed. Sets `elapsed`, that turn included. */
typedef void (*pm_advance_fn)(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                              pm_lanes *lanes);

typedef struct {
    const char *name;
    size_t width; /* particles in a batch */
    size_t few;   /* up to this many take a kick faster one at a time */
    pm_advance_fn advance_batch;
    pm_advance_fn advance_one; /* on lanes of width 1 */
} pm_kernel;

/* Each exists only on its own architecture. */
extern const pm_kernel pm_kernel_portable, pm_kernel_avx2, pm_kernel_avx512, pm_kernel_neon;

/* One particle alone needs no wide vectors, so kernels share these. */
void pm_advance_one_portable(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                             pm_lanes *lanes);
void pm_advance_one_avx(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                        pm_lanes *lanes);

const pm_kernel *pm_kernel_of(const struct polymap_context *context);

/* Sets a knob's register in every lane. */
void pm_load_knob(const pm_operation *operation, pm_lanes *lanes);

/* Hands the live lanes to the host, unless a callback has already failed. */
void pm_call_host(const pm_operation *operation, pm_lanes *lanes);

#endif
