#include "compress/chromaticity.h"

#include "lenses/sweep.h"

#include <math.h>
#include <string.h>

enum { PLANES = 2, POINTS = 8 };

/* Each sign of q and of p, at each sign of the energy. */
static pm_particle probe(const pm_ring *ring, int plane, int point)
{
    pm_particle u = {0};
    u.at[2 * plane + point / 4] = (point % 2 ? -3e-3 : 3e-3) * ring->space.radii[plane];
    u.at[ring->host->energy] = (point / 2 % 2 ? -1 : 1) * fmin(ring->delta, 1e-5);
    return u;
}

/* In proportion to the angle by which the energy turns that plane. It comes of terms of the second
 * order in u, so those of successive lenses add. */
static double twist_of(const pm_ring *ring, int plane, const pm_particle *images)
{
    double twist = 0;
    for (int point = 0; point < POINTS; point++) {
        const pm_particle u = probe(ring, plane, point);
        const double *before = u.at + 2 * plane, *after = images[point].at + 2 * plane;
        twist += u.at[ring->host->energy] * (before[0] * after[1] - before[1] * after[0]);
    }
    return twist;
}

static polymap_status twist_of_host(const pm_ring *ring, int plane, double *twist)
{
    pm_particle points[POINTS];
    for (int point = 0; point < POINTS; point++) {
        const pm_particle u = probe(ring, plane, point);
        points[point] = pm_from_frame(&ring->start, &u);
    }
    PM_TRY(pm_host_coast(ring->host, points, POINTS, 0, ring->host->elements));
    pm_into_frame(&ring->places[ring->host->elements], points, POINTS);
    *twist = twist_of(ring, plane, points);
    return POLYMAP_OK;
}

static double twist_of_lens(const pm_ring *ring, int plane, pm_trial_lens lens)
{
    pm_swept_lens swept;
    pm_particle images[POINTS];
    (void)pm_prepare_sweep(&ring->space, &(pm_trial){1, &lens}, false, &swept);
    for (int point = 0; point < POINTS; point++) {
        pm_points points = {0};
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            points.at[k][0] = probe(ring, plane, point).at[k];
        pm_sweep_forward(&swept, 1, &points);
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            images[point].at[k] = points.at[k][0];
    }
    return twist_of(ring, plane, images);
}

/* A quadrupole in proportion to the energy, which acts mostly on that plane. */
static pm_trial_lens trim(int plane, double strength)
{
    return (pm_trial_lens){
        .shape = {PM_LOWEST_ORDER, PM_LOWEST_ORDER},
        .values = {[PM_SHARE] = plane == 0 ? 0 : 1.4, [PM_AIMS + 2 * PM_PLAIN_TERMS] = strength}};
}

polymap_status pm_trim_chromaticity(const pm_ring *ring, pm_arena *arena, pm_section *sections)
{
    pm_section *last = sections;
    while (last->next)
        last = last->next;
    double lacking[PLANES];
    for (int plane = 0; plane < PLANES; plane++) {
        PM_TRY(twist_of_host(ring, plane, &lacking[plane]));
        for (const pm_section *section = sections; section; section = section->next)
            for (size_t j = 0; j < section->trial.count; j++)
                lacking[plane] -= twist_of_lens(ring, plane, section->trial.lenses[j]);
    }
    pm_trial_lens *lenses = pm_arena_alloc(arena, last->trial.count + PLANES, sizeof *lenses);
    if (!lenses)
        return pm_out_of_memory(ring->host->context);
    memcpy(lenses, last->trial.lenses, last->trial.count * sizeof *lenses);
    last->trial.lenses = lenses;
    /* The horizontal trim leaves the vertical plane alone. */
    for (int plane = PLANES - 1; plane >= 0; plane--) {
        const double strength = lacking[plane] / twist_of_lens(ring, plane, trim(plane, 1));
        lenses[last->trial.count] = trim(plane, strength);
        lacking[0] -= twist_of_lens(ring, 0, lenses[last->trial.count++]);
    }
    return POLYMAP_OK;
}
