/* Stable motion fills a bent, lopsided volume. It is found by tracking, and the fit is trained on
 * the orbits within it, since a fit over an ellipsoid spends itself where no survivor goes. */
#include "base/random.h"
#include "compress/faults.h"
#include "compress/ring.h"
#include "series/algebra.h"

#include <math.h>
#include <string.h>

enum { SURVIVED_TURNS = 32, KEPT_TURNS = 10, ORBITS = 448, HELD_OUT_ORBITS = 112 };

static double angle_of(int ray)
{
    return PM_PI / 2 * (ray % PM_ANGLES + 0.5) / PM_ANGLES;
}

double pm_ray_energy(const pm_ring *ring, int ray)
{
    const int step = ray / PM_ANGLES - PM_ENERGIES / 2;
    return step * ring->delta;
}

static pm_particle launch(const pm_ring *ring, const double *amplitudes, const double *phases,
                          double energy)
{
    pm_particle u = {0};
    for (int plane = 0; plane < 2; plane++) {
        u.at[2 * plane] = amplitudes[plane] * cos(phases[plane]);
        u.at[2 * plane + 1] = amplitudes[plane] * sin(phases[plane]);
    }
    u.at[ring->host->energy] = energy;
    return pm_from_frame(&ring->start, &u);
}

static pm_particle launch_along(const pm_ring *ring, double angle, double amplitude,
                                const double *phases, double energy)
{
    const double amplitudes[] = {amplitude * ring->axes[0] * cos(angle),
                                 amplitude * ring->axes[1] * sin(angle)};
    return launch(ring, amplitudes, phases, energy);
}

pm_particle pm_ray_particle(const pm_ring *ring, int ray, double amplitude)
{
    return launch_along(ring, angle_of(ray), amplitude, (double[2]){0}, pm_ray_energy(ring, ray));
}

polymap_status pm_track_turns(const pm_ring *ring, pm_particle *particles, size_t count, int turns,
                              pm_particle *history)
{
    for (int turn = 0; turn <= turns; turn++) {
        for (int period = 0; turn > 0 && period < ring->host->periods; period++)
            PM_TRY(pm_host_track(ring->host, particles, count, 0, ring->host->elements));
        for (size_t i = 0; i < count; i++)
            pm_apply_aperture(ring->host, &ring->start.orbit, &particles[i]);
        if (history)
            memcpy(history + (size_t)turn * count, particles, count * sizeof *history);
    }
    return POLYMAP_OK;
}

static int survivors_in_a_row(const pm_particle *particles, int count)
{
    int survivors = 0;
    while (survivors < count && !pm_is_lost(&particles[survivors]))
        survivors++;
    return survivors;
}

/* Doubles the amplitude from a tenth of a micron. A little in the other plane lets coupling
 * resonances act. */
static polymap_status find_axis(pm_ring *ring, int plane)
{
    enum { RUNGS = 24 };
    const double *row = ring->start.frame.at[2 * plane];
    const double least = 1e-7 / sqrt(pm_series_dot(PM_TRANSVERSE, row, row));
    pm_particle ladder[RUNGS];
    for (int rung = 0; rung < RUNGS; rung++) {
        double amplitudes[2];
        amplitudes[plane] = ldexp(least, rung);
        amplitudes[1 - plane] = 0.01 * amplitudes[plane];
        ladder[rung] = launch(ring, amplitudes, (double[2]){0}, 0);
    }
    const pm_particle innermost = ladder[0];
    PM_TRY(pm_track_turns(ring, ladder, RUNGS, SURVIVED_TURNS, NULL));
    const int survivors = survivors_in_a_row(ladder, RUNGS);
    if (survivors == 0)
        return pm_refuse_loss(ring->host, &innermost,
                              "a particle 1e-7 from the closed orbit: it has no stable volume");
    ring->axes[plane] = ldexp(least, survivors - 1) * sqrt(2);
    return POLYMAP_OK;
}

/* Each pass divides the bracket of each ray's first loss into equal parts. */
static polymap_status find_edges(pm_ring *ring)
{
    enum { PASSES = 2, POINTS = 5 };
    double step = 2.4;
    for (int pass = 0; pass < PASSES; pass++) {
        pm_particle particles[PM_RAYS][POINTS];
        step /= POINTS + 1;
        for (int ray = 0; ray < PM_RAYS; ray++)
            for (int i = 0; i < POINTS; i++)
                particles[ray][i] = pm_ray_particle(ring, ray, ring->edges[ray] + (i + 1) * step);
        PM_TRY(pm_track_turns(ring, (pm_particle *)particles, (size_t)PM_RAYS * POINTS,
                              SURVIVED_TURNS, NULL));
        for (int ray = 0; ray < PM_RAYS; ray++)
            ring->edges[ray] += step * survivors_in_a_row(particles[ray], POINTS);
    }
    /* Where nothing survives, the map must still be shown to lose what is near. */
    for (int ray = 0; ray < PM_RAYS; ray++)
        ring->edges[ray] = fmax(ring->edges[ray] + step / 2,
                                0.25 * (ring->edges[PM_ANGLES + ray % PM_ANGLES] + step));
    return POLYMAP_OK;
}

/* Out to beyond the edge. Half start at any phases, and half without momenta, as the rays do: where
 * the volume is strongly bent, few of the others land in its far parts. The energies crowd to their
 * ends, as Chebyshev's do, and to the middle, where the aperture may be many times as large. */
static pm_particle draw(const pm_ring *ring, uint64_t *random)
{
    const double beyond = 1.25;
    const double share = pm_random_fraction(random);
    const double spread = pm_random_fraction(random) < 0.25 ? 0.1 : 1;
    const double energy = spread * cos(PM_PI * pm_random_fraction(random));
    const int angle = (int)(share * PM_ANGLES);
    const double on_energy = ring->edges[PM_ANGLES + angle];
    const double off_energy = ring->edges[(energy > 0 ? 2 * PM_ANGLES : 0) + angle];
    const double edge = on_energy + energy * energy * (off_energy - on_energy);
    const double amplitude = beyond * edge * pow(pm_random_fraction(random), 0.5);
    const bool has_momenta = pm_random_fraction(random) < 0.5;
    double phases[2];
    for (int plane = 0; plane < 2; plane++) {
        const double half_turns = 2 * pm_random_fraction(random);
        phases[plane] = PM_PI * (has_momenta ? half_turns : floor(half_turns));
    }
    return launch_along(ring, PM_PI / 2 * share, amplitude, phases, energy * ring->delta);
}

/* The fit uses as many of the first points as it needs, so they run through the orbits before they
 * run through the turns. Whole orbits are held out. */
static size_t place_of(size_t orbit, size_t turn)
{
    const size_t fitted = ORBITS - HELD_OUT_ORBITS;
    return orbit < fitted ? turn * fitted + orbit
                          : KEPT_TURNS * fitted + turn * HELD_OUT_ORBITS + orbit - fitted;
}

static polymap_status collect_orbits(pm_ring *ring, pm_arena *arena)
{
    enum { BATCH = 64, MOST_BATCHES = 80 };
    pm_host *host = ring->host;
    ring->count = (size_t)ORBITS * KEPT_TURNS;
    ring->fitted = place_of(ORBITS - HELD_OUT_ORBITS, 0);
    ring->training = pm_arena_alloc(host->arena, ring->count, sizeof *ring->training);
    pm_particle *history =
        pm_arena_alloc(arena, (size_t)BATCH * (SURVIVED_TURNS + 1), sizeof *history);
    if (!ring->training || !history)
        return pm_out_of_memory(host->context);
    uint64_t random = (uint64_t)host->options->seed;
    size_t orbits = 0;
    for (int batch = 0; batch < MOST_BATCHES && orbits < ORBITS; batch++) {
        pm_particle particles[BATCH];
        for (size_t i = 0; i < BATCH; i++)
            particles[i] = draw(ring, &random);
        PM_TRY(pm_track_turns(ring, particles, BATCH, SURVIVED_TURNS, history));
        for (size_t i = 0; i < BATCH && orbits < ORBITS; i++) {
            if (pm_is_lost(&particles[i]))
                continue;
            /* From the first half, and not the same turns of every orbit. */
            for (size_t kept = 0; kept < KEPT_TURNS; kept++)
                ring->training[place_of(orbits, kept)] =
                    history[(orbits + 7 * kept) % (SURVIVED_TURNS / 2) * BATCH + i];
            orbits++;
        }
        host->done = 0.04 + 0.1 * (double)orbits / ORBITS;
    }
    if (orbits < ORBITS)
        return pm_fail(host->context, POLYMAP_ENUMERIC,
                       "only %zu of %d particles survive %d turns with energies out to %.3g; that "
                       "is far beyond the ring's momentum aperture",
                       orbits, BATCH * MOST_BATCHES, SURVIVED_TURNS, ring->delta);
    return POLYMAP_OK;
}

polymap_status pm_find_volume(pm_ring *ring)
{
    for (int plane = 0; plane < 2; plane++)
        PM_TRY(find_axis(ring, plane));
    ring->host->done = 0.01;
    PM_TRY(find_edges(ring));
    pm_arena arena = {0};
    const polymap_status status = collect_orbits(ring, &arena);
    pm_arena_release(&arena);
    return status;
}
