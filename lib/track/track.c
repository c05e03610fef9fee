/* A run is cut into stretches of turns, and each stretch into slices of particles, so that the
 * host's callbacks get their moments on the calling thread. */
#include "base/checks.h"
#include "base/options.h"
#include "kernel/bunch.h"
#include "track/run.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

static polymap_status run_bunch(polymap_context *context, const pm_bunch *bunch)
{
    const int failure = pm_bunch_run(context, bunch);
    if (failure)
        return pm_fail(context, POLYMAP_ECALLBACK, "a callback in the map failed, with %d",
                       failure);
    return POLYMAP_OK;
}

static polymap_status point_at(polymap_context *context, const polymap_map *map, double *particles,
                               size_t count, ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                               pm_bunch *bunch)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_particles(context, particles, map->dimension, count, particle_stride,
                              coordinate_stride));
    for (int k = 0; count > 0 && k < map->dimension; k++)
        bunch->arrays[k] = particles + k * coordinate_stride;
    bunch->stride = particle_stride;
    bunch->end = count;
    return POLYMAP_OK;
}

polymap_status polymap_map_apply(polymap_context *context, const polymap_map *map,
                                 polymap_direction direction, double *particles, size_t count,
                                 ptrdiff_t particle_stride, ptrdiff_t coordinate_stride)
{
    pm_call call = pm_enter(context);
    pm_bunch bunch = {.to = 1};
    polymap_status status = pm_map_program(context, map, direction, &bunch.program);
    if (status == POLYMAP_OK)
        status =
            point_at(context, map, particles, count, particle_stride, coordinate_stride, &bunch);
    if (status == POLYMAP_OK && map->traits.effects & POLYMAP_EFFECT_NOISE)
        pm_note(context, "applying a map leaves its noise out; tracking has it");
    return pm_leave(&call, status == POLYMAP_OK ? run_bunch(context, &bunch) : status);
}

pm_bounds pm_bounds_of(const polymap_map *map, const polymap_options *options)
{
    pm_bounds bounds = {0};
    for (int k = 0; k < map->dimension; k++) {
        bounds.centre[k] = map->orbit[k];
        bounds.reach[k] = DBL_MAX;
    }
    for (int plane = 0; plane < 2; plane++)
        bounds.reach[2 * plane] = options->has_aperture ? fmin(options->aperture[plane], DBL_MAX)
                                                        : polymap_variables_metre(map->variables);
    return bounds;
}

polymap_status pm_conditions_of(polymap_context *context, const polymap_map *map,
                                const polymap_options *options, size_t count,
                                pm_conditions *conditions)
{
    *conditions =
        (pm_conditions){(uint64_t)options->seed, options->particle_numbers, &options->settings};
    PM_TRY(pm_check_settings(context, &map->knobs, &options->settings, count));
    if (options->direction == POLYMAP_BACKWARD && pm_settings_vary(&options->settings))
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "a run with a ramp or a ripple cannot go backward");
    if (map->traits.effects & POLYMAP_EFFECT_NOISE && conditions->numbers &&
        options->numbered != count)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the options have the numbers of %zu particles, and there are %zu",
                       options->numbered, count);
    return POLYMAP_OK;
}

static size_t count_live(const pm_bunch *bunch, size_t count)
{
    size_t live = 0;
    for (size_t i = 0; i < count; i++)
        live += bunch->completed[i] == bunch->from;
    return live;
}

/* About a tenth of a second of one thread. */
static const double operations_in_a_slice = 1e9;

static double turn_cost(const pm_bunch *bunch)
{
    const double overhead = 100;
    return pm_program_operations(bunch->program) + overhead;
}

static polymap_status run_stretch(polymap_context *context, pm_bunch bunch, size_t live,
                                  int64_t first_turn, int64_t last_turn)
{
    const size_t count = bunch.end;
    const double turns = (double)(bunch.to - bunch.from);
    const double batches = 4.0 * PM_MOST_LANES;
    const double in_a_slice =
        pm_threads(context) * fmax(operations_in_a_slice / (turn_cost(&bunch) * turns), batches);
    const size_t slices = (size_t)fmax(1, (double)live / in_a_slice);
    for (size_t slice = 1; slice <= slices; slice++, bunch.first = bunch.end) {
        bunch.end = slice == slices ? count : count / slices * slice;
        if (live > 0)
            PM_TRY(run_bunch(context, &bunch));
        const double done =
            (double)(bunch.from - first_turn) + turns * (double)slice / (double)slices;
        /* Once the last turn is done, there is nothing left to cancel. */
        if (slice < slices || bunch.to < last_turn)
            PM_TRY(pm_progress(context, done / (double)(last_turn - first_turn)));
    }
    return POLYMAP_OK;
}

static polymap_status record(polymap_context *context, const polymap_options *options, int64_t turn)
{
    if (!options->record || turn % options->record_every != 0)
        return POLYMAP_OK;
    const pm_fpenv ours = pm_fpenv_enter();
    const int stop = options->record(options->record_user, turn);
    pm_fpenv_leave(ours);
    if (stop)
        return pm_fail(context, POLYMAP_ECANCELLED,
                       "cancelled by the record callback, after turn %" PRId64, turn);
    return POLYMAP_OK;
}

static int64_t stretch_length(const polymap_context *context, const polymap_options *options,
                              const pm_bunch *bunch, size_t live, int64_t turns_left)
{
    /* Fewer turns than this would spend their time loading and storing particles. */
    const double least = fmin(32, ceil(1e6 / turn_cost(bunch)));
    const double in_each_thread = fmax((double)live / pm_threads(context), 4);
    const double wanted = fmax(least, operations_in_a_slice / (turn_cost(bunch) * in_each_thread));
    int64_t length = live == 0 || wanted >= (double)turns_left ? turns_left : (int64_t)wanted;
    if (options->record) {
        const int64_t to_record = options->record_every - bunch->from % options->record_every;
        length = to_record < length ? to_record : length;
    }
    return length;
}

static polymap_status track(pm_call *call, const polymap_map *map, const polymap_options *options,
                            pm_bunch bunch, int64_t turns)
{
    enum { ON_THE_STACK = 16 };
    polymap_context *context = call->context;
    const size_t count = bunch.end;
    const int64_t first_turn = options->first_turn;
    PM_TRY(pm_map_program(context, map, options->direction, &bunch.program));
    PM_TRY(pm_check_range(context, "the number of turns", turns, 0, INT64_MAX - first_turn));
    pm_conditions conditions;
    PM_TRY(pm_conditions_of(context, map, options, count, &conditions));
    bunch.conditions = &conditions;
    const bool resumes = bunch.completed && first_turn > 0;
    for (size_t i = 0; resumes && i < count; i++)
        if (bunch.completed[i] > first_turn)
            return pm_fail(context, POLYMAP_EINVAL,
                           "particle %zu has completed %" PRId64
                           " turns, more than the first turn, %" PRId64,
                           i, bunch.completed[i], first_turn);
    int64_t few[ON_THE_STACK];
    if (!bunch.completed)
        bunch.completed =
            count <= ON_THE_STACK ? few : pm_arena_alloc(&call->scratch, count, sizeof *few);
    if (!bunch.completed)
        return pm_out_of_memory(context);
    for (size_t i = 0; !resumes && i < count; i++)
        bunch.completed[i] = first_turn;
    const pm_bounds bounds = pm_bounds_of(map, options);
    bunch.bounds = &bounds;
    const int64_t last_turn = first_turn + turns;
    for (bunch.from = first_turn; bunch.from < last_turn; bunch.from = bunch.to) {
        const size_t live = count_live(&bunch, count);
        bunch.to =
            bunch.from + stretch_length(context, options, &bunch, live, last_turn - bunch.from);
        PM_TRY(run_stretch(context, bunch, live, first_turn, last_turn));
        PM_TRY(record(context, options, bunch.to));
    }
    (void)pm_progress(context, 1);
    return POLYMAP_OK;
}

polymap_status polymap_map_track(polymap_context *context, const polymap_map *map,
                                 const polymap_options *options, double *particles, size_t count,
                                 ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                 int64_t turns, int64_t *completed)
{
    pm_call call = pm_enter(context);
    pm_bunch bunch = {.completed = completed};
    polymap_status status =
        point_at(context, map, particles, count, particle_stride, coordinate_stride, &bunch);
    if (status == POLYMAP_OK)
        status = track(&call, map, pm_options_or_defaults(options), bunch, turns);
    return pm_leave(&call, status);
}

static polymap_status take_arrays(polymap_context *context, const polymap_map *map,
                                  double *const *arrays, pm_bunch *bunch)
{
    PM_REQUIRE(context, map);
    if (bunch->end > 0)
        PM_REQUIRE(context, arrays);
    for (int k = 0; bunch->end > 0 && k < map->dimension; k++) {
        bunch->arrays[k] = arrays[k];
        PM_TRY(pm_check_particles(context, arrays[k], 1, bunch->end, bunch->stride, 1));
        for (int other = 0; other < k; other++)
            if (arrays[other] == arrays[k])
                return pm_fail(context, POLYMAP_EINVAL, "coordinates %d and %d have the same array",
                               other, k);
    }
    return POLYMAP_OK;
}

polymap_status polymap_map_track_arrays(polymap_context *context, const polymap_map *map,
                                        const polymap_options *options, double *const *arrays,
                                        size_t count, ptrdiff_t stride, int64_t turns,
                                        int64_t *completed)
{
    pm_call call = pm_enter(context);
    pm_bunch bunch = {.stride = stride, .end = count, .completed = completed};
    polymap_status status = take_arrays(context, map, arrays, &bunch);
    if (status == POLYMAP_OK)
        status = track(&call, map, pm_options_or_defaults(options), bunch, turns);
    return pm_leave(&call, status);
}
