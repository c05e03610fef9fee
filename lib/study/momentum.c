/* The momentum aperture: what energy a particle may gain or lose at a place, as in a Touschek
 * collision, and stay in the ring. */
#include "base/checks.h"
#include "base/options.h"
#include "map/motion.h"
#include "stages/walk.h"
#include "study/doubt.h"

#include <math.h>
#include <string.h>

enum { WIDTH = PM_RING_DIMENSION, SIGNS = 2 };

typedef struct {
    double emittances[2];
    const int64_t *stages;
    size_t places;
    const double *deltas;
    size_t steps;
} grid;

static polymap_status check_grid(polymap_context *context, const polymap_map *map, grid asked)
{
    enum { MOST = 1 << 23 };
    PM_REQUIRE(context, map);
    if (!asked.stages || !asked.deltas)
        return pm_fail(context, POLYMAP_EINVAL, "the argument '%s' is NULL",
                       asked.stages ? "deltas" : "stages");
    if (map->dimension != WIDTH || map->has_callback)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "a momentum aperture needs a map %s",
                       map->has_callback ? "without a callback" : "of six variables");
    if (asked.places < 1 || asked.steps < 1 || asked.places > MOST || asked.steps > MOST)
        return pm_fail(context, POLYMAP_EINVAL, "there must be 1 to %d places and deviations",
                       MOST);
    if (!(asked.emittances[0] >= 0 && asked.emittances[1] >= 0) ||
        !pm_all_finite(asked.emittances, 2))
        return pm_fail(context, POLYMAP_EINVAL, "the emittances must be 0 or more");
    for (size_t i = 0; i < asked.places; i++) {
        PM_TRY(pm_check_range(context, "a stage", asked.stages[i], 0, map->stages - 1));
        if (i > 0 && asked.stages[i] <= asked.stages[i - 1])
            return pm_fail(context, POLYMAP_EINVAL, "the stages must rise");
    }
    for (size_t i = 0; i < asked.steps; i++)
        if (!isfinite(asked.deltas[i]) ||
            !(i > 0 ? asked.deltas[i] > asked.deltas[i - 1] : asked.deltas[i] >= 0))
            return pm_fail(context, POLYMAP_EINVAL,
                           "the energy deviations must be finite, and rise from 0 or more");
    if (isnan(map->optics.tunes[0]))
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "a momentum aperture needs a ring with stable motion about a closed orbit");
    return POLYMAP_OK;
}

/* One particle goes round unharmed, and leaves the rays of each place behind it. */
typedef struct {
    const polymap_context *context;
    grid asked;
    int energy;
    double parent[WIDTH];
    size_t places_done;
    double *rows;
} launch;

static void pass_stage(void *user, const polymap_map *stage, int64_t index)
{
    launch *job = user;
    const size_t steps = job->asked.steps;
    if (job->places_done < job->asked.places && job->asked.stages[job->places_done] == index) {
        double *row = job->rows + job->places_done++ * SIGNS * steps * WIDTH;
        for (size_t i = 0; i < SIGNS * steps; i++, row += WIDTH) {
            memcpy(row, job->parent, sizeof job->parent);
            row[job->energy] += i < steps ? -job->asked.deltas[i] : job->asked.deltas[i - steps];
        }
    }
    const pm_program *program = stage->programs[POLYMAP_FORWARD];
    pm_program_apply(job->context, program, job->parent, 1);
    if (job->places_done > 0)
        pm_program_apply(job->context, program, job->rows, job->places_done * SIGNS * steps);
}

static void fill_rows(const polymap_context *context, const polymap_map *map, grid asked,
                      double *rows)
{
    launch job = {context, asked, pm_energy(map->variables, map->optics.kept_energy), {0}, 0, rows};
    const pm_matrix frame = pm_map_floquet(map);
    for (int plane = 0; plane < 2; plane++)
        job.parent[2 * plane] =
            sqrt(asked.emittances[plane]) * polymap_variables_metre(map->variables);
    pm_matrix_apply(&frame, WIDTH, job.parent, job.parent);
    pm_series_add(WIDTH, 1, map->orbit, job.parent);
    pm_visit_stages(map, POLYMAP_FORWARD, pass_stage, &job);
    for (size_t i = 0; i < asked.places * SIGNS * asked.steps; i++, rows += WIDTH)
        for (int k = pm_all_finite(rows, WIDTH) ? WIDTH : 0; k < WIDTH; k++)
            rows[k] = NAN;
}

polymap_status polymap_momentum_particles(polymap_context *context, const polymap_map *map,
                                          double emittance_x, double emittance_y,
                                          const int64_t *stages, size_t places,
                                          const double *deltas, size_t steps, double *rows)
{
    pm_begin(context);
    PM_REQUIRE(context, rows);
    pm_call call = pm_enter(context);
    const grid asked = {{emittance_x, emittance_y}, stages, places, deltas, steps};
    const polymap_status status = check_grid(context, map, asked);
    if (status == POLYMAP_OK)
        fill_rows(context, map, asked, rows);
    return pm_leave(&call, status);
}

static polymap_status find_apertures(pm_call *call, const polymap_map *map, polymap_options options,
                                     grid asked, int64_t turns, double *apertures)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, apertures);
    PM_TRY(check_grid(context, map, asked));
    PM_TRY(pm_check_range(context, "the number of turns", turns, 1, INT64_MAX));
    const size_t rays = SIGNS * asked.places;
    const size_t count = rays * asked.steps;
    double *rows = pm_arena_alloc(&call->scratch, count, WIDTH * sizeof *rows);
    int64_t *completed = pm_arena_alloc(&call->scratch, count, sizeof *completed);
    if (!rows || !completed)
        return pm_out_of_memory(context);
    fill_rows(context, map, asked, rows);
    options.first_turn = 0;
    options.direction = POLYMAP_FORWARD;
    double mean = 0;
    PM_TRY(polymap_map_track(context, map, &options, rows, count, WIDTH, 1, turns, completed));
    PM_TRY(polymap_ray_apertures(context, rays, asked.deltas, asked.steps, completed, turns,
                                 apertures, &mean));
    fill_rows(context, map, asked, rows);
    pm_doubt_note_rays(context, map, rows, completed, rays, asked.steps, turns);
    bool reaches_the_end = false;
    for (size_t ray = 0; ray < rays; ray++) {
        reaches_the_end = reaches_the_end || apertures[ray] == asked.deltas[asked.steps - 1];
        apertures[ray] = ray % SIGNS ? apertures[ray] : 0 - apertures[ray];
    }
    if (reaches_the_end)
        pm_note(context, "a place lost no particle, so its momentum aperture is at least this; "
                         "try larger deviations");
    return POLYMAP_OK;
}

polymap_status polymap_momentum_aperture(polymap_context *context, const polymap_map *map,
                                         const polymap_options *options, double emittance_x,
                                         double emittance_y, const int64_t *stages, size_t places,
                                         const double *deltas, size_t steps, int64_t turns,
                                         double *apertures)
{
    pm_call call = pm_enter(context);
    const grid asked = {{emittance_x, emittance_y}, stages, places, deltas, steps};
    return pm_leave(&call, find_apertures(&call, map, *pm_options_or_defaults(options), asked,
                                          turns, apertures));
}
