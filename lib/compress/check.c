#include "compress/check.h"

#include <math.h>
#include <string.h>

enum { HISTORY = (PM_CHECK_TURNS + 1) * PM_CHECKED };

/* They crowd towards the edge. */
static double amplitude_of(const pm_ring *ring, int ray, int point)
{
    return 1.25 * ring->edges[ray] * pow((point + 1.0) / PM_RAY_POINTS, 0.7);
}

polymap_status pm_track_check(const pm_ring *ring, pm_particle **history)
{
    enum { STAGES = 16, TURNS = PM_CHECK_TURNS / STAGES };
    pm_host *host = ring->host;
    *history = pm_arena_alloc(host->arena, HISTORY, sizeof **history);
    if (!*history)
        return pm_out_of_memory(host->context);
    pm_particle particles[PM_CHECKED];
    for (int i = 0; i < PM_CHECKED; i++) {
        const int ray = i / PM_RAY_POINTS;
        particles[i] = pm_ray_particle(ring, ray, amplitude_of(ring, ray, i % PM_RAY_POINTS));
    }
    for (size_t stage = 0; stage < STAGES; stage++) {
        host->done = 0.16 + 0.24 * (double)stage / STAGES;
        PM_TRY(pm_track_turns(ring, particles, PM_CHECKED, TURNS,
                              *history + stage * TURNS * PM_CHECKED));
    }
    return POLYMAP_OK;
}

static polymap_status apply(const pm_ring *ring, const polymap_map *map, pm_particle *particles,
                            size_t count)
{
    polymap_context quiet = {.threads = 1};
    const polymap_status status = polymap_map_apply(
        &quiet, map, POLYMAP_FORWARD, (double *)particles, count, PM_RING_DIMENSION, 1);
    return status == POLYMAP_OK ? status
                                : pm_fail(ring->host->context, status, "%s", quiet.message);
}

/* From the first row of `history`. */
static polymap_status track_map(const pm_ring *ring, const polymap_map *map, pm_particle *history)
{
    for (pm_particle *row = history + PM_CHECKED; row < history + HISTORY; row += PM_CHECKED) {
        memcpy(row, row - PM_CHECKED, PM_CHECKED * sizeof *row);
        PM_TRY(apply(ring, map, row, PM_CHECKED));
        for (int i = 0; i < PM_CHECKED; i++)
            pm_apply_aperture(ring->host, &ring->start.orbit, &row[i]);
    }
    return POLYMAP_OK;
}

static int turns_completed(const pm_particle *history, int particle)
{
    int turns = 0;
    while (turns < PM_CHECK_TURNS && !pm_is_lost(&history[(turns + 1) * PM_CHECKED + particle]))
        turns++;
    return turns;
}

static bool survives(const pm_particle *history, int particle)
{
    return !pm_is_lost(&history[PM_CHECK_TURNS * PM_CHECKED + particle]);
}

/* On the first half of the survivors' orbits, since some are on their way out at the end. */
static polymap_status measure_error(const pm_ring *ring, const pm_particle *history,
                                    const polymap_map *map, pm_particle *work, double *errors,
                                    pm_findings *findings)
{
    pm_particle *mapped = work, *tracked = work + HISTORY / 2;
    size_t count = 0;
    for (int i = 0; i < PM_CHECK_TURNS / 2 * PM_CHECKED; i++)
        if (survives(history, i % PM_CHECKED)) {
            errors[count] = 1 / pm_error_unit(ring, &history[i]);
            mapped[count] = history[i];
            tracked[count++] = history[i + PM_CHECKED];
        }
    PM_TRY(apply(ring, map, mapped, count));
    pm_into_frame(&ring->start, mapped, count);
    pm_into_frame(&ring->start, tracked, count);
    for (size_t i = 0; i < count; i++)
        errors[i] *= pm_error_between(ring, &mapped[i], &tracked[i], 1);
    findings->error = pm_quantile(errors, count, 0.9);
    findings->median_error = pm_quantile(errors, count, 0.5);
    return POLYMAP_OK;
}

/* The mean advance of the phase in a turn. A smooth window makes that converge fast on a regular
 * orbit, and a turn counts by its amplitude, since near the centre the phase means little. */
static double complex phase_advance(const pm_ring *ring, const pm_particle *history, int particle,
                                    int plane)
{
    double complex signal[PM_CHECK_TURNS + 1], mean = 0;
    double window[PM_CHECK_TURNS + 1], total = 0;
    for (int turn = 0; turn <= PM_CHECK_TURNS; turn++) {
        pm_particle u = history[turn * PM_CHECKED + particle];
        pm_into_frame(&ring->start, &u, 1);
        signal[turn] = u.at[2 * plane] - I * u.at[2 * plane + 1];
        window[turn] = pow(sin(PM_PI * turn / PM_CHECK_TURNS), 2);
        total += window[turn];
        mean += window[turn] * signal[turn];
    }
    double complex advance = 0;
    for (int turn = 1; turn <= PM_CHECK_TURNS; turn++)
        advance +=
            window[turn] * (signal[turn] - mean / total) * conj(signal[turn - 1] - mean / total);
    return advance;
}

static double tune_difference(const pm_ring *ring, const pm_particle *these,
                              const pm_particle *those, int particle)
{
    if (!survives(these, particle) || !survives(those, particle))
        return INFINITY;
    double most = 0;
    for (int plane = 0; plane < 2; plane++)
        most = fmax(most, fabs(carg(phase_advance(ring, these, particle, plane) *
                                    conj(phase_advance(ring, those, particle, plane)))));
    return most / (2 * PM_PI);
}

/* A particle is regular if its tunes in the map hardly feel a nudge as large as the tolerance. */
static void compare_tunes(const pm_ring *ring, const pm_particle *host, const pm_particle *mapped,
                          const pm_particle *nudged, pm_findings *findings)
{
    double errors[PM_CHECKED];
    findings->allowed_tune_error = ring->tolerance / 5;
    findings->regular = 0;
    for (int i = 0; i < PM_CHECKED; i++)
        if (tune_difference(ring, mapped, nudged, i) < findings->allowed_tune_error / 3)
            errors[findings->regular++] = tune_difference(ring, host, mapped, i);
    findings->tune_error = pm_quantile(errors, (size_t)findings->regular, 0.9);
}

static void nudge(const pm_ring *ring, const pm_particle *starts, pm_particle *nudged)
{
    for (int i = 0; i < PM_CHECKED; i++) {
        pm_particle u = starts[i];
        pm_into_frame(&ring->start, &u, 1);
        for (int k = 0; k < PM_TRANSVERSE; k++)
            u.at[k] *= 1 + ring->tolerance;
        nudged[i] = pm_from_frame(&ring->start, &u);
    }
}

/* Each survivor stands for its length of the ray. If the map is as good as the host, a particle on
 * which they disagree is as likely to survive in either, which gives the scatter (McNemar's test).
 * A `unit` of 0 stands for these rays' own aperture. */
static pm_aperture_comparison compare_rays(const pm_ring *ring, const pm_particle *host,
                                           const pm_particle *mapped, int first, int end,
                                           double unit, double limit)
{
    double length = 0, difference = 0, variance = 0;
    for (int i = first * PM_RAY_POINTS; i < end * PM_RAY_POINTS; i++) {
        const int ray = i / PM_RAY_POINTS, point = i % PM_RAY_POINTS;
        const double step = amplitude_of(ring, ray, point) - amplitude_of(ring, ray, point - 1);
        const double gained = step * (survives(mapped, i) - survives(host, i));
        length += step * survives(host, i);
        difference += gained;
        variance += gained * gained;
    }
    unit = unit > 0 ? unit : length;
    return (pm_aperture_comparison){length, difference / unit,
                                    fmax(limit, 2.5 * sqrt(variance) / unit)};
}

static void compare_apertures(const pm_ring *ring, const pm_particle *host,
                              const pm_particle *mapped, pm_findings *findings)
{
    const double on_energy = compare_rays(ring, host, mapped, PM_ANGLES, 2 * PM_ANGLES, 0, 0).host;
    findings->aperture = compare_rays(ring, host, mapped, 0, PM_RAYS, 0, 0.015);
    findings->aperture.host = 1;
    for (int e = 0; e < PM_ENERGIES; e++) {
        findings->at_energy[e] =
            compare_rays(ring, host, mapped, e * PM_ANGLES, (e + 1) * PM_ANGLES, on_energy, 0.03);
        findings->at_energy[e].host /= on_energy;
    }
    for (int i = 0; i < PM_CHECKED; i++) {
        double *row = findings->survival[i];
        row[2] = pm_ray_energy(ring, i / PM_RAY_POINTS);
        for (int plane = 0; plane < 2; plane++)
            row[plane] = host[i].at[2 * plane] - ring->start.orbit.at[2 * plane] -
                         row[2] * ring->start.frame.at[2 * plane][ring->host->energy];
        row[3] = turns_completed(host, i);
        row[4] = turns_completed(mapped, i);
    }
}

static polymap_status check(const pm_ring *ring, const pm_particle *history, const polymap_map *map,
                            pm_arena *arena, pm_findings *findings)
{
    pm_particle *mapped = pm_arena_alloc(arena, HISTORY, sizeof *mapped);
    pm_particle *nudged = pm_arena_alloc(arena, HISTORY, sizeof *nudged);
    double *errors = pm_doubles(arena, HISTORY / 2);
    if (!mapped || !nudged || !errors)
        return pm_out_of_memory(ring->host->context);
    findings->allowed_error = ring->tolerance;
    PM_TRY(measure_error(ring, history, map, mapped, errors, findings));
    memcpy(mapped, history, PM_CHECKED * sizeof *mapped);
    nudge(ring, history, nudged);
    PM_TRY(track_map(ring, map, mapped));
    PM_TRY(track_map(ring, map, nudged));
    compare_tunes(ring, history, mapped, nudged, findings);
    compare_apertures(ring, history, mapped, findings);
    return POLYMAP_OK;
}

polymap_status pm_check_map(const pm_ring *ring, const pm_particle *history, const polymap_map *map,
                            pm_findings *findings)
{
    pm_arena arena = {0};
    const polymap_status status = check(ring, history, map, &arena, findings);
    pm_arena_release(&arena);
    return status;
}

static double worse(double excess, double difference, double allowed)
{
    const double ratio = fabs(difference) / allowed;
    return isnan(ratio) ? INFINITY : fmax(excess, ratio);
}

double pm_worst_excess(const pm_findings *findings)
{
    double excess = worse(0, findings->error, findings->allowed_error);
    excess = worse(excess, findings->tune_error, findings->allowed_tune_error);
    excess = worse(excess, findings->aperture.difference, findings->aperture.allowed);
    for (int e = 0; e < PM_ENERGIES; e++)
        excess = worse(excess, findings->at_energy[e].difference, findings->at_energy[e].allowed);
    return excess;
}
