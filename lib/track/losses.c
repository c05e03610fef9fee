/* A lost particle keeps its coordinates from the start of its last turn, and its noise depends on
 * nothing else than its number and that turn. So tracking need not watch where it is lost. */
#include "base/checks.h"
#include "stages/walk.h"
#include "track/run.h"

#include <math.h>
#include <string.h>

typedef struct {
    pm_lanes lanes;
    const pm_kernel *kernel;
    polymap_direction direction;
    int64_t between_turns; /* what `stages` holds until a stage is found */
    int64_t *stages;
} replay;

static void pass_stage(void *user, const polymap_map *stage, int64_t index)
{
    replay *job = user;
    pm_lanes *lanes = &job->lanes;
    job->kernel->advance_batch(stage->programs[job->direction], NULL, 1, lanes);
    lanes->first_draw = lanes->draws;
    for (size_t i = 0; i < lanes->live; i++) {
        int64_t *found = &job->stages[lanes->indices[i]];
        for (size_t k = 0; *found == job->between_turns && k < (size_t)stage->dimension; k++)
            if (!isfinite(lanes->registers[k * lanes->width + i]))
                *found = index;
    }
}

/* False if the particle never began the turn. */
static bool load_lane(pm_lanes *lanes, const pm_bounds *bounds, int dimension,
                      const double *particle, ptrdiff_t stride)
{
    for (int k = 0; k < dimension; k++)
        if (!(fabs(particle[k * stride] - bounds->centre[k]) <= bounds->reach[k]))
            return false;
    for (int k = 0; k < dimension; k++)
        lanes->registers[(size_t)k * lanes->width + lanes->live] = particle[k * stride];
    return true;
}

static polymap_status find_losses(pm_call *call, const polymap_map *map,
                                  const polymap_options *options, const double *particles,
                                  size_t count, const ptrdiff_t *strides, int64_t last_turn,
                                  const int64_t *completed, int64_t *stages)
{
    polymap_context *context = call->context;
    const pm_program *program = NULL;
    pm_conditions conditions;
    PM_TRY(pm_map_program(context, map, options->direction, &program));
    PM_TRY(pm_check_particles(context, particles, map->dimension, count, strides[0], strides[1]));
    PM_TRY(pm_check_range(context, "the last turn", last_turn, 0, INT64_MAX));
    PM_TRY(pm_conditions_of(context, map, options, count, &conditions));
    if (count == 0)
        return POLYMAP_OK;
    PM_REQUIRE(context, completed);
    PM_REQUIRE(context, stages);
    replay *job = pm_arena_alloc(&call->scratch, 1, sizeof *job);
    int64_t *found = pm_arena_alloc(&call->scratch, count, sizeof *found);
    if (!job || !found)
        return pm_out_of_memory(context);
    const pm_kernel *kernel = pm_kernel_of(context);
    *job = (replay){{.width = kernel->width, .conditions = &conditions},
                    kernel,
                    options->direction,
                    map->stages,
                    found};
    pm_lanes *lanes = &job->lanes;
    const pm_bounds bounds = pm_bounds_of(map, options);
    for (size_t i = 0; i < count && !lanes->failure; i++) {
        found[i] = completed[i] < last_turn ? job->between_turns : -1;
        if (completed[i] < last_turn &&
            load_lane(lanes, &bounds, map->dimension, particles + (ptrdiff_t)i * strides[0],
                      strides[1])) {
            lanes->indices[lanes->live] = (int64_t)i;
            lanes->turns[lanes->live++] = completed[i];
        }
        if (lanes->live == lanes->width || (lanes->live > 0 && i + 1 == count)) {
            pm_visit_stages(map, options->direction, pass_stage, job);
            lanes->live = lanes->first_draw = 0;
        }
    }
    if (lanes->failure)
        return pm_fail(context, POLYMAP_ECALLBACK, "a callback in the map failed, with %d",
                       lanes->failure);
    memcpy(stages, found, count * sizeof *stages);
    return POLYMAP_OK;
}

polymap_status polymap_map_find_losses(polymap_context *context, const polymap_map *map,
                                       const polymap_options *options, const double *particles,
                                       size_t count, ptrdiff_t particle_stride,
                                       ptrdiff_t coordinate_stride, int64_t last_turn,
                                       const int64_t *completed, int64_t *stages)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, find_losses(&call, map, pm_options_or_defaults(options), particles,
                                       count, (ptrdiff_t[]){particle_stride, coordinate_stride},
                                       last_turn, completed, stages));
}
