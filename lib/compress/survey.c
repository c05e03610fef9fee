/* The units of the error, and the frame and the nonlinear strength at every element. */
#include "compress/faults.h"
#include "compress/ring.h"

#include <math.h>
#include <string.h>

enum { SAMPLE = 48 }; /* of the training points, each from another orbit */

/* Each plane is judged by its own size: in a flat beam, an error that is small beside x may be a
 * large part of y. The size is the edge of a disc with the points' mean square. */
static void measure_radii(pm_ring *ring)
{
    const pm_host *host = ring->host;
    double squares[2] = {0};
    for (size_t i = 0; i < ring->count; i++) {
        pm_particle u = ring->training[i];
        pm_into_frame(&ring->start, &u, 1);
        for (int k = 0; k < PM_TRANSVERSE; k++)
            squares[k / 2] += 2 * u.at[k] * u.at[k] / (double)ring->count;
    }
    ring->space = (pm_lens_space){.dimension = PM_RING_DIMENSION,
                                  .energy = host->energy,
                                  .keeps_energy = true,
                                  .radii = {sqrt(squares[0]), sqrt(squares[1]), ring->delta}};
    ring->weights = pm_matrix_zero(PM_RING_DIMENSION);
    for (int k = 0; k < PM_TRANSVERSE; k++)
        ring->weights.at[k][k] = 1 / ring->space.radii[k / 2];
    ring->weights.at[host->energy][host->energy] = 1 / ring->delta;
}

/* The unit of time is the most that a turn adds to it. The ring is upright if mirroring a point in
 * the mid-plane mirrors its image. */
static polymap_status study_a_turn(pm_ring *ring)
{
    pm_host *host = ring->host;
    pm_particle points[2 * SAMPLE + 1], *mirrored = points + SAMPLE, *orbit = mirrored + SAMPLE;
    for (size_t i = 0; i < SAMPLE; i++) {
        pm_particle u = points[i] = ring->training[i];
        pm_into_frame(&ring->start, &u, 1);
        u.at[PM_VERTICAL] *= -1;
        u.at[PM_VERTICAL + 1] *= -1;
        mirrored[i] = pm_from_frame(&ring->start, &u);
    }
    *orbit = ring->start.orbit;
    PM_TRY(pm_host_coast(host, points, 2 * SAMPLE + 1, 0, host->elements));
    const int time = host->time;
    double most = pm_lens_unit(&ring->space);
    for (size_t i = 0; i < SAMPLE; i++)
        most = fmax(most, fabs(points[i].at[time] - ring->training[i].at[time] - orbit->at[time] +
                               ring->start.orbit.at[time]));
    ring->weights.at[time][time] = 1 / (most * host->periods);
    pm_into_frame(&ring->start, points, (size_t)2 * SAMPLE);
    for (size_t i = 0; i < SAMPLE; i++) {
        mirrored[i].at[PM_VERTICAL] *= -1;
        mirrored[i].at[PM_VERTICAL + 1] *= -1;
    }
    ring->space.upright = pm_error_between(ring, points, mirrored, SAMPLE) < 0.01 * ring->tolerance;
    return POLYMAP_OK;
}

static pm_particle probe_steps(const pm_ring *ring, double share)
{
    pm_particle steps;
    for (int k = 0; k < PM_TRANSVERSE; k++)
        steps.at[k] = share * ring->space.radii[k / 2];
    steps.at[ring->host->energy] = share * fmax(ring->delta, 1e-3);
    steps.at[ring->host->time] = 1e-3;
    return steps;
}

/* An element can be symplectic on the orbit alone. The points are drawn in, to where differences
 * can be trusted. */
static polymap_status require_mappable(pm_ring *ring)
{
    enum { POINTS = 4 };
    pm_host *host = ring->host;
    pm_particle points[1 + POINTS] = {ring->start.orbit};
    for (size_t i = 0; i < POINTS; i++) {
        pm_particle u = ring->training[i];
        pm_into_frame(&ring->start, &u, 1);
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            u.at[k] /= 2;
        points[1 + i] = pm_from_frame(&ring->start, &u);
    }
    PM_TRY(pm_require_coasting(host, points, 1 + POINTS));
    const double limit = fmax(host->options->defect_limit, 1e-5);
    pm_matrix limits = pm_matrix_zero(PM_RING_DIMENSION);
    for (int i = 0; i < PM_TRANSVERSE; i++) {
        for (int k = 0; k < PM_TRANSVERSE; k++)
            limits.at[i][k] = limit;
        limits.at[i][host->time] = INFINITY;
        limits.at[i][host->energy] = fmax(limit, ring->tolerance) * ring->weights.at[i][i] /
                                     ring->weights.at[host->time][host->time];
    }
    const pm_particle steps = probe_steps(ring, 1e-4);
    for (size_t i = 1; i <= POINTS; i++)
        PM_TRY(pm_require_symplectic(host, &(pm_place){points[i], ring->start.frame}, &steps,
                                     &limits));
    return POLYMAP_OK;
}

/* Adds an element's strength, from the sample before and after it, in u. */
static void weigh(pm_ring *ring, size_t element, const pm_particle *before,
                  const pm_particle *after)
{
    const pm_matrix *frame = &ring->places[element + 1].frame;
    const pm_matrix inverse = pm_matrix_symplectic_inverse(*frame);
    double whole = 0, kicks = 0;
    for (size_t i = 0; i < SAMPLE; i++) {
        if (pm_is_lost(&after[i]))
            continue;
        /* An outlier counts no more than a point on the edge. */
        const double share =
            1 / (SAMPLE * pow(fmax(pm_amplitude(ring, &ring->training[i]) / 1.3, 1), 8));
        pm_particle moved = {0}, kick;
        for (int k = 0; k < PM_TRANSVERSE; k++)
            moved.at[k] = after[i].at[k] - before[i].at[k];
        pm_matrix_apply(frame, PM_TRANSVERSE, moved.at, kick.at);
        kick.at[0] = kick.at[PM_VERTICAL] = 0;
        pm_matrix_apply(&inverse, PM_TRANSVERSE, kick.at, kick.at);
        for (int k = 0; k < PM_TRANSVERSE; k++) {
            whole += pow(ring->weights.at[k][k] * moved.at[k], 2) * share;
            kicks += pow(ring->weights.at[k][k] * kick.at[k], 2) * share;
        }
    }
    /* The floor keeps the sums rising, so that any share of them marks a place. */
    ring->strength[element + 1] = ring->strength[element] + sqrt(whole) + 1e-12;
    ring->kicks[element + 1] = ring->kicks[element] + sqrt(fmin(kicks, whole)) + 1e-12;
}

static polymap_status walk(pm_ring *ring)
{
    pm_host *host = ring->host;
    const pm_particle steps = probe_steps(ring, 1e-4);
    pm_particle moving[PM_PROBE_SIZE + SAMPLE], before[SAMPLE], after[SAMPLE];
    pm_launch_probe(&ring->start, &steps, moving);
    memcpy(moving + PM_PROBE_SIZE, ring->training, sizeof before);
    memcpy(before, ring->training, sizeof before);
    pm_into_frame(&ring->start, before, SAMPLE);
    ring->places[0] = ring->start;
    for (size_t element = 0; element < host->elements; element++) {
        PM_TRY(pm_host_coast(host, moving, PM_PROBE_SIZE + SAMPLE, element, element + 1));
        pm_place *place = &ring->places[element + 1];
        *place = pm_read_coasted_probe(host, moving, &steps);
        memcpy(after, moving + PM_PROBE_SIZE, sizeof after);
        pm_into_frame(place, after, SAMPLE);
        weigh(ring, element, before, after);
        memcpy(before, after, sizeof before);
        host->done = 0.14 + 0.02 * (double)element / (double)host->elements;
    }
    pm_particle whole = ring->start.orbit;
    PM_TRY(pm_host_coast(host, &whole, 1, 0, host->elements));
    pm_into_frame(&ring->places[host->elements], &whole, 1);
    if (!(pm_error_between(ring, &whole, &(pm_particle){0}, 1) < 0.01 * ring->tolerance) ||
        !isfinite(ring->strength[host->elements]))
        return pm_fail(host->context, POLYMAP_ENUMERIC,
                       "the tracking function takes a particle elsewhere one element at a time "
                       "than in one call");
    return POLYMAP_OK;
}

polymap_status pm_survey(pm_ring *ring)
{
    pm_host *host = ring->host;
    ring->places = pm_arena_alloc(host->arena, host->elements + 1, sizeof *ring->places);
    ring->strength = pm_doubles(host->arena, host->elements + 1);
    ring->kicks = pm_doubles(host->arena, host->elements + 1);
    ring->importance = pm_doubles(host->arena, ring->count);
    if (!ring->importance || !ring->places || !ring->strength || !ring->kicks)
        return pm_out_of_memory(host->context);
    measure_radii(ring);
    PM_TRY(study_a_turn(ring));
    PM_TRY(require_mappable(ring));
    return walk(ring);
}
