#include "base/checks.h"
#include "base/options.h"
#include "map/motion.h"
#include "study/doubt.h"

#include <math.h>
#include <string.h>

static polymap_status check_rays(polymap_context *context, size_t rays, const double *amplitudes,
                                 size_t steps)
{
    enum { MOST = 1 << 24 };
    PM_REQUIRE(context, amplitudes);
    if (rays < 1 || steps < 1 || rays > MOST || steps > MOST)
        return pm_fail(context, POLYMAP_EINVAL, "there must be 1 to %d rays and amplitudes", MOST);
    for (size_t i = 0; i < steps; i++)
        if (!isfinite(amplitudes[i]) ||
            !(i > 0 ? amplitudes[i] > amplitudes[i - 1] : amplitudes[i] >= 0))
            return pm_fail(context, POLYMAP_EINVAL,
                           "the amplitudes must be finite, and rise from 0 or more");
    return POLYMAP_OK;
}

static polymap_status ray_particles(polymap_context *context, const polymap_map *map,
                                    const double *emittances, double delta, size_t rays,
                                    const double *amplitudes, size_t steps, double *rows)
{
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, rows);
    PM_TRY(check_rays(context, rays, amplitudes, steps));
    PM_TRY(pm_check_finite(context, "the energy deviation", &delta, 1));
    if (!(emittances[0] > 0 && emittances[1] > 0) || !pm_all_finite(emittances, 2))
        return pm_fail(context, POLYMAP_EINVAL, "the emittances must be positive");
    if (isnan(map->optics.tunes[0]))
        pm_note(context,
                "the map's linear motion is not stable, so sigma has no Twiss values behind it");
    const pm_matrix frame = pm_map_floquet(map);
    const double *energy = frame.at[pm_energy(map->variables, map->optics.kept_energy)];
    const double metre = polymap_variables_metre(map->variables);
    double u[PM_ROOM] = {0};
    for (int k = pm_transverse(map->dimension); k < map->dimension; k++)
        u[k] = delta * energy[k] /
               pm_series_dot(2, energy + PM_LONGITUDINAL, energy + PM_LONGITUDINAL);
    for (size_t ray = 0; ray < rays; ray++) {
        const double angle =
            map->dimension == 2 ? 0 : PM_PI / 2 * (double)(ray + 1) / (double)(rays + 1);
        for (size_t step = 0; step < steps; step++, rows += map->dimension) {
            u[0] = amplitudes[step] * cos(angle) * sqrt(emittances[0]) * metre;
            u[PM_VERTICAL] = amplitudes[step] * sin(angle) * sqrt(emittances[1]) * metre;
            pm_matrix_apply(&frame, map->dimension, u, rows);
            pm_series_add((size_t)map->dimension, 1, map->orbit, rows);
        }
    }
    return POLYMAP_OK;
}

polymap_status polymap_ray_particles(polymap_context *context, const polymap_map *map,
                                     double emittance_x, double emittance_y, double delta,
                                     size_t rays, const double *amplitudes, size_t steps,
                                     double *rows)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, ray_particles(context, map, (const double[]){emittance_x, emittance_y},
                                         delta, rays, amplitudes, steps, rows));
}

static polymap_status ray_apertures(polymap_context *context, size_t rays, const double *amplitudes,
                                    size_t steps, const int64_t *completed, int64_t turns,
                                    double *apertures, double *mean)
{
    PM_TRY(check_rays(context, rays, amplitudes, steps));
    PM_REQUIRE(context, completed);
    PM_REQUIRE(context, mean);
    PM_TRY(pm_check_range(context, "the number of turns", turns, 0, INT64_MAX));
    double sum = 0;
    for (size_t ray = 0; ray < rays; ray++) {
        double aperture = 0;
        for (size_t step = 0; step < steps && completed[ray * steps + step] >= turns; step++)
            aperture = amplitudes[step];
        sum += aperture;
        if (apertures)
            apertures[ray] = aperture;
    }
    *mean = sum / (double)rays;
    return POLYMAP_OK;
}

polymap_status polymap_ray_apertures(polymap_context *context, size_t rays,
                                     const double *amplitudes, size_t steps,
                                     const int64_t *completed, int64_t turns, double *apertures,
                                     double *mean)
{
    pm_call call = pm_enter(context);
    return pm_leave(
        &call, ray_apertures(context, rays, amplitudes, steps, completed, turns, apertures, mean));
}

polymap_status polymap_dynamic_aperture(polymap_context *context, const polymap_map *map,
                                        const polymap_options *options, double emittance_x,
                                        double emittance_y, double delta, size_t rays,
                                        const double *amplitudes, size_t steps, int64_t turns,
                                        int64_t *completed, double *apertures, double *mean)
{
    pm_begin(context);
    PM_REQUIRE(context, mean);
    pm_call call = pm_enter(context);
    polymap_status status = check_rays(context, rays, amplitudes, steps);
    if (status != POLYMAP_OK)
        return pm_leave(&call, status);
    polymap_options from_the_start = *pm_options_or_defaults(options);
    from_the_start.first_turn = 0;
    const size_t count = rays * steps;
    double *rows =
        pm_arena_alloc(&call.scratch, count, (size_t)polymap_map_dimension(map) * sizeof *rows);
    int64_t *survived = pm_arena_alloc(&call.scratch, count, sizeof *survived);
    if (!rows || !survived)
        return pm_leave(&call, pm_out_of_memory(context));
    status = polymap_ray_particles(context, map, emittance_x, emittance_y, delta, rays, amplitudes,
                                   steps, rows);
    if (status == POLYMAP_OK)
        status = polymap_map_track(context, map, &from_the_start, rows, count,
                                   polymap_map_dimension(map), 1, turns, survived);
    if (status == POLYMAP_OK)
        status = ray_apertures(context, rays, amplitudes, steps, survived, turns, apertures, mean);
    if (status == POLYMAP_OK)
        status = polymap_ray_particles(context, map, emittance_x, emittance_y, delta, rays,
                                       amplitudes, steps, rows);
    if (status == POLYMAP_OK)
        pm_doubt_note_rays(context, map, rows, survived, rays, steps, turns);
    if (status == POLYMAP_OK && completed)
        memcpy(completed, survived, count * sizeof *completed);
    return pm_leave(&call, status);
}
