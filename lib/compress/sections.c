/* A longer section lets one lens stand for more magnets, so the whole ring is tried first. But a
 * fit's time grows with nearly the cube of its unknowns. So a section may have as many as its share
 * of the ring pays for, and its length is set by how many the last one needed. */
#include "compress/sections.h"

#include "compress/hints.h"
#include "lenses/descent.h"
#include "lenses/search.h"

#include <math.h>
#include <string.h>

enum { HIGHEST_ORDER = 9 };

typedef struct {
    const pm_ring *ring;
    double tolerance;
    pm_arena *arena;
    pm_particle *entering, *leaving; /* the training points */
    pm_pairs pairs;
    double *importance; /* of each pair */
    pm_trial_lens *hints;
    double strength; /* that the next section may have */
} cutter;

static double share_of(const pm_ring *ring, const pm_section *section)
{
    return (ring->strength[section->end] - ring->strength[section->first]) /
           ring->strength[ring->host->elements];
}

static pm_pairs gather(const cutter *job, const pm_section *section, size_t from, size_t to,
                       double *importance)
{
    const pm_ring *ring = job->ring;
    pm_particle *before = (pm_particle *)job->pairs.before + from;
    pm_particle *after = (pm_particle *)job->pairs.after + from;
    size_t count = 0;
    for (size_t i = from; i < to; i++)
        if (!pm_is_lost(&job->leaving[i]) && ring->importance[i] > 0.01) {
            importance[count] = ring->importance[i];
            before[count] = job->entering[i];
            after[count++] = job->leaving[i];
        }
    pm_into_frame(&section->entrance, before, count);
    pm_into_frame(&section->exit, after, count);
    return (pm_pairs){PM_RING_DIMENSION, count, (double *)before, (double *)after, NULL};
}

/* An error is judged by the size and shape that the volume has in each plane at the section's exit.
 * Between strong sextupoles it is far from round, and its narrow side is what matters. */
static pm_matrix weights_at(const pm_ring *ring, const pm_pairs *pairs)
{
    pm_matrix weights = ring->weights;
    for (int q = 0; q < PM_TRANSVERSE; q += 2) {
        double qq = 0, qp = 0, pp = 0;
        for (size_t i = 0; i < pairs->count; i++) {
            const double *u = pairs->after + i * PM_RING_DIMENSION + q;
            qq += u[0] * u[0];
            qp += u[0] * u[1];
            pp += u[1] * u[1];
        }
        /* The edge of a disc is at twice the root mean square of each coordinate. */
        const double share = (double)pairs->count / 4;
        weights.at[q][q] = sqrt(share / qq);
        weights.at[q + 1][q + 1] = sqrt(share / (pp - qp * qp / qq));
        weights.at[q + 1][q] = -qp / qq * weights.at[q + 1][q + 1];
    }
    return weights;
}

static double tolerance_of(const cutter *job, const pm_section *section)
{
    return job->tolerance * sqrt(fmax(share_of(job->ring, section), 1e-3));
}

/* A lens that is not upright has more unknowns. */
static double most_unknowns(const pm_ring *ring, const pm_section *section)
{
    return fmax(1200 * cbrt(share_of(ring, section)), ring->space.upright ? 450 : 700);
}

static polymap_status fit(cutter *job, pm_section *section)
{
    const pm_ring *ring = job->ring;
    pm_host *host = ring->host;
    memcpy(job->leaving, job->entering, ring->count * sizeof *job->leaving);
    PM_TRY(pm_host_coast(host, job->leaving, ring->count, section->first, section->end));
    pm_find_hints(ring, section->first, section->end, job->hints, &section->entrance,
                  &section->exit);
    const pm_pairs training = gather(job, section, 0, ring->fitted, job->importance);
    const pm_lens_problem problem = {.space = ring->space,
                                     .training = training,
                                     .held_out = gather(job, section, ring->fitted, ring->count,
                                                        job->importance + training.count),
                                     .importance = job->importance,
                                     .weights = weights_at(ring, &training),
                                     .tolerance = tolerance_of(job, section),
                                     .most_unknowns = (size_t)most_unknowns(ring, section),
                                     .highest_order = HIGHEST_ORDER,
                                     .patience = 1,
                                     .hints = {PM_HINTS, job->hints},
                                     .seed = host->options->seed ^ (int64_t)section->first,
                                     .span = {host->done, host->done}};
    if (2 * problem.held_out.count < ring->count - ring->fitted)
        return pm_fail(host->context, POLYMAP_ENUMERIC,
                       "the tracking function loses particles by element %zu that it kept before",
                       section->end - 1);
    pm_arena scratch = {0};
    pm_lens_result result;
    polymap_status status = pm_search_lenses(host->context, &scratch, &problem, &result);
    pm_trial_lens *kept = pm_arena_alloc(job->arena, result.trial.count, sizeof *kept);
    if (status == POLYMAP_OK && kept) {
        memcpy(kept, result.trial.lenses, result.trial.count * sizeof *kept);
        section->trial = (pm_trial){result.trial.count, kept};
        section->error = fmax(result.errors.transverse, result.errors.longitudinal);
    } else if (status == POLYMAP_OK) {
        status = pm_out_of_memory(host->context);
    }
    pm_arena_release(&scratch);
    return status;
}

/* The rest of the way to the station is divided evenly. */
static size_t choose_end(const cutter *job, size_t first, size_t station)
{
    const double *strength = job->ring->strength;
    const double left = strength[station] - strength[first];
    const double sections = ceil(left / job->strength - 0.25);
    return sections <= 1
               ? station
               : pm_place_reaching(strength, first, station, strength[first] + left / sections);
}

static polymap_status cut_and_fit(cutter *job, pm_section *section, size_t station)
{
    enum { MOST_TRIES = 6 };
    const pm_ring *ring = job->ring;
    bool succeeded = false;
    double strength = 0;
    for (int tries = 0; tries < MOST_TRIES && !succeeded; tries++) {
        const size_t failed_end = section->end;
        section->end = choose_end(job, section->first, station);
        if (section->end == failed_end && --section->end == section->first) {
            section->end = failed_end;
            break;
        }
        PM_TRY(fit(job, section));
        succeeded = section->error <= 1.5 * tolerance_of(job, section);
        strength = ring->strength[section->end] - ring->strength[section->first];
        if (!succeeded)
            job->strength =
                strength * fmin(fmax(sqrt(tolerance_of(job, section) / section->error), 0.02), 0.5);
    }
    if (!(section->error < 10 * ring->tolerance))
        return pm_fail(ring->host->context, POLYMAP_ETOLERANCE,
                       "lenses cannot follow the ring at element %zu: their error "
                       "there is %.2g of the stable volume, and the tolerance of a turn is %.2g. "
                       "Its field may not be smooth, or be far from a polynomial",
                       section->first, section->error, ring->tolerance);
    const double unknowns = (double)pm_count_unknowns(&ring->space, &section->trial);
    const double growth = fmin(fmax(0.5 * most_unknowns(ring, section) / (unknowns + 1), 0.8), 2);
    /* A section that a station has cut short says little of the next. */
    job->strength =
        section->end == station ? fmax(job->strength, growth * strength) : growth * strength;
    return POLYMAP_OK;
}

polymap_status pm_fit_sections(const pm_ring *ring, const pm_stations *stations, double tolerance,
                               pm_span span, pm_arena *arena, pm_section **sections)
{
    pm_host *host = ring->host;
    cutter job = {.ring = ring,
                  .tolerance = tolerance,
                  .arena = arena,
                  .entering = pm_arena_alloc(arena, ring->count, sizeof *job.entering),
                  .leaving = pm_arena_alloc(arena, ring->count, sizeof *job.leaving),
                  .importance = pm_doubles(arena, ring->count),
                  .hints = pm_arena_alloc(arena, PM_HINTS, sizeof *job.hints),
                  .strength = ring->strength[host->elements]};
    if (!job.entering || !job.leaving || !job.importance || !job.hints ||
        !pm_pairs_init(&job.pairs, arena, PM_RING_DIMENSION, ring->count))
        return pm_out_of_memory(host->context);
    memcpy(job.entering, ring->training, ring->count * sizeof *job.entering);
    size_t reached = 0;
    for (size_t s = 1; s < stations->count; s++)
        while (reached < stations->at[s].place) {
            pm_section *section = *sections = pm_arena_alloc(arena, 1, sizeof *section);
            if (!section)
                return pm_out_of_memory(host->context);
            section->first = section->end = reached;
            host->done = pm_span_at(span, ring->strength[reached] / ring->strength[host->elements]);
            PM_TRY(cut_and_fit(&job, section, stations->at[s].place));
            memcpy(job.entering, job.leaving, ring->count * sizeof *job.entering);
            reached = section->end;
            sections = &section->next;
        }
    return POLYMAP_OK;
}
