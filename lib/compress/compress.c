/* Learns the ring, and then fits and checks ever more closely until a map passes. */
#include "base/checks.h"
#include "compress/assemble.h"
#include "compress/cavities.h"
#include "compress/chromaticity.h"
#include "compress/orbit.h"
#include "compress/report.h"

#include <math.h>
#include <string.h>

static const double usual_tolerance = 5e-3;
static const double least_delta = 1e-6; /* a fit needs some spread to tell the energy's terms */

typedef struct {
    pm_ring ring;
    pm_particle *history; /* of the check, in the host */
    pm_stations stations;
    pm_findings findings;
} compressor;

/* Sets `map` only if the check passes. */
static polymap_status attempt(compressor *job, double tolerance, pm_span span, pm_arena *arena,
                              polymap_map **map)
{
    const pm_ring *ring = &job->ring;
    pm_section *sections = NULL;
    double *entrances = NULL;
    polymap_map *made = NULL;
    PM_TRY(pm_place_stations(ring, tolerance / 2, &job->stations));
    PM_TRY(pm_fit_sections(ring, &job->stations, tolerance, span, arena, &sections));
    PM_TRY(pm_trim_chromaticity(ring, arena, sections));
    PM_TRY(pm_assemble(ring, &job->stations, sections, arena, &entrances, &made));
    polymap_status status = pm_check_map(ring, job->history, made, &job->findings);
    const bool passes = status == POLYMAP_OK && (pm_worst_excess(&job->findings) <= 1);
    if (passes)
        status = pm_store_report(ring, &job->stations, sections, entrances, &job->findings, made);
    if (passes && status == POLYMAP_OK)
        status = pm_progress(ring->host->context, 1);
    if (passes && status == POLYMAP_OK)
        *map = made;
    else
        polymap_map_free(made);
    return status;
}

static polymap_status refine(compressor *job, polymap_map **map)
{
    enum { MOST_ATTEMPTS = 4 };
    /* Of one period. The rest of the turn magnifies a section's error. */
    double tolerance = job->ring.tolerance / 5 / sqrt(job->ring.host->periods);
    double excess = INFINITY;
    pm_span span = {0.4, 0.9};
    for (int attempts = 0; attempts < MOST_ATTEMPTS; attempts++) {
        pm_arena arena = {0};
        polymap_map *made = NULL;
        pm_rank_points(&job->ring, 0.8 + 0.2 * attempts);
        const polymap_status status = attempt(job, tolerance, span, &arena, &made);
        pm_arena_release(&arena);
        if (made)
            *map = made;
        if (made || status != POLYMAP_OK)
            return status;
        const double earlier = excess;
        excess = pm_worst_excess(&job->findings);
        /* Each attempt costs more, so a large difference that does not shrink ends them. */
        if (isfinite(excess) && excess > fmax(2, 0.8 * earlier))
            break;
        tolerance /= fmin(fmax(1.5 * excess, 2), 5);
        span = (pm_span){span.to, (1 + span.to) / 2};
    }
    return pm_refuse_findings(&job->ring, &job->findings);
}

static polymap_status check_arguments(const pm_host *host, const size_t *cavities,
                                      size_t cavity_count, double delta, const double *orbit_guess)
{
    polymap_context *context = host->context;
    if (host->elements == 0 || host->elements > POLYMAP_MAX_ELEMENTS)
        return pm_fail(context, POLYMAP_EINVAL, "a ring has 1 to %d elements, not %zu",
                       POLYMAP_MAX_ELEMENTS, host->elements);
    if (host->periods < 1 || (size_t)host->periods > POLYMAP_MAX_ELEMENTS / host->elements)
        return pm_fail(context, POLYMAP_EINVAL,
                       "a ring has 1 to %zu periods of %zu elements, not %d",
                       POLYMAP_MAX_ELEMENTS / host->elements, host->elements, host->periods);
    if (cavity_count > host->elements)
        return pm_fail(context, POLYMAP_EINVAL, "a ring of %zu elements cannot have %zu cavities",
                       host->elements, cavity_count);
    if (cavity_count > 0)
        PM_REQUIRE(context, cavities);
    if (!(delta >= 0 && delta < 0.5))
        return pm_fail(context, POLYMAP_EINVAL,
                       "delta is a relative deviation of the energy, from 0 to below 0.5, and not "
                       "%g; for 2%%, give 0.02",
                       delta);
    if (orbit_guess)
        PM_TRY(pm_check_finite(context, "the guess of the orbit", orbit_guess, PM_RING_DIMENSION));
    return pm_check_canonical(context, host->options->variables, "compressing a ring");
}

static polymap_status compress(pm_host *host, const size_t *cavities, size_t cavity_count,
                               double delta, const double *orbit_guess, polymap_map **map)
{
    polymap_context *context = host->context;
    const polymap_elements_fn track = host->track;
    PM_REQUIRE(context, track);
    PM_REQUIRE(context, map);
    PM_TRY(check_arguments(host, cavities, cavity_count, delta, orbit_guess));
    host->energy = polymap_variables_energy(host->options->variables);
    host->time = pm_conjugate(host->energy);
    compressor *job = pm_arena_alloc(host->arena, 1, sizeof *job);
    if (!job)
        return pm_out_of_memory(context);
    pm_ring *ring = &job->ring;
    ring->host = host;
    ring->delta = fmax(delta, least_delta);
    ring->tolerance = host->options->tolerance > 0 ? host->options->tolerance : usual_tolerance;
    pm_particle guess = {0};
    if (orbit_guess)
        memcpy(guess.at, orbit_guess, sizeof guess.at);
    PM_TRY(pm_measure_cavities(host, cavities, cavity_count));
    PM_TRY(pm_find_start(host, &guess, &ring->start));
    PM_TRY(pm_find_volume(ring));
    PM_TRY(pm_survey(ring));
    PM_TRY(pm_track_check(ring, &job->history));
    return refine(job, map);
}

polymap_status polymap_map_compress(polymap_context *context, polymap_elements_fn track, void *user,
                                    size_t elements, int periods, const size_t *cavities,
                                    size_t cavity_count, double delta, const double *orbit_guess,
                                    const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    pm_host host = {.context = context,
                    .arena = &call.scratch,
                    .options = pm_options_or_defaults(options),
                    .track = track,
                    .user = user,
                    .elements = elements,
                    .periods = periods};
    return pm_leave(&call, compress(&host, cavities, cavity_count, delta, orbit_guess, map));
}
