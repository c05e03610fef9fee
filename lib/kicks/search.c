/* The sequence of the kicks changes their error several times over and costs nothing in tracking,
 * so several are tried. */
#include "kicks/search.h"

#include "base/checks.h"
#include "base/variables.h"
#include "kicks/gauss_newton.h"
#include "kicks/match.h"
#include "kicks/prune.h"

#include <math.h>
#include <string.h>

enum { MOST_SEQUENCES = 32 };

typedef struct {
    pm_product product;
    double error;
} candidate;

typedef struct {
    polymap_context *context;
    const pm_kick_problem *problem;
    pm_arena arena;
    pm_splitter splitter;
    int count;
    candidate candidates[MOST_SEQUENCES];
} search;

size_t pm_unknown_count(int dimension, int order, int kept_energy)
{
    return pm_term_count(dimension - (kept_energy != PM_NO_ENERGY), order + 1) - 1;
}

/* Matching and fitting cost about three times more with each order, so fewer are tried. */
static int sequences_to_fit(const pm_kick_problem *problem)
{
    static const int by_order[POLYMAP_MAX_KICK_ORDER + 1] = {0, 1, 4, 4, 4, 4, 4, 4, 3, 3, 1, 1};
    /* Matched kicks are already ranked. */
    return problem->target ? (by_order[problem->order] + 1) / 2 : by_order[problem->order];
}

static int sequences_to_match(const pm_kick_problem *problem)
{
    static const int by_order[POLYMAP_MAX_KICK_ORDER + 1] = {0,  2, 32, 32, 32, 32,
                                                             20, 8, 8,  6,  4,  2};
    return problem->fits ? by_order[problem->order] / 2 : by_order[problem->order];
}

static void sort_candidates(search *job)
{
    for (int i = 1; i < job->count; i++)
        for (int j = i; j > 0 && job->candidates[j].error < job->candidates[j - 1].error; j--) {
            const candidate moved = job->candidates[j];
            job->candidates[j] = job->candidates[j - 1];
            job->candidates[j - 1] = moved;
        }
}

static polymap_status match_all(search *job, pm_span span)
{
    const pm_kick_problem *problem = job->problem;
    const int threads = pm_threads(job->context);
    pm_pairs scoring = problem->training;
    scoring.count = scoring.count < PM_SCORING_PAIRS ? scoring.count : PM_SCORING_PAIRS;
    double *misses = pm_doubles(&job->arena, (size_t)PM_SCORING_PAIRS * (size_t)scoring.dimension);
    for (int first = 0; first < job->count; first += threads) {
        PM_TRY(pm_progress(job->context, pm_span_at(span, (double)first / job->count)));
        const int end = first + threads < job->count ? first + threads : job->count;
#pragma omp parallel for num_threads(end - first) if (end - first > 1)
        for (int i = first; i < end; i++) {
            const pm_fpenv host = pm_fpenv_enter();
            candidate *own = &job->candidates[i];
            own->error = pm_match(&job->splitter, problem->target, &own->product) ? 0 : NAN;
            pm_fpenv_leave(host);
        }
        for (int i = first; i < end; i++) {
            candidate *own = &job->candidates[i];
            if (misses && !isnan(own->error))
                own->error = pm_pairs_error(job->context, &scoring, &job->splitter, &own->product,
                                            &problem->error_weights, misses);
            if (!misses || isnan(own->error))
                return pm_out_of_memory(job->context);
        }
    }
    sort_candidates(job);
    if (!pm_all_finite(job->candidates[0].product.phi, job->splitter.algebra.count))
        return pm_fail(job->context, POLYMAP_ENUMERIC, "the terms of the kicks overflow");
    return POLYMAP_OK;
}

static void choose_blocks(const search *job, bool *blocks)
{
    const pm_splitter *splitter = &job->splitter;
    for (size_t i = 0; i < splitter->algebra.count; i++) {
        const uint8_t *exponents = splitter->basis.monomials[i].exponents;
        blocks[splitter->blocks[i]] =
            i > 0 &&
            !(job->problem->symmetric &&
              (exponents[PM_VERTICAL] + exponents[PM_VERTICAL + 1]) % 2) &&
            (job->problem->energy_spread ||
             exponents[PM_LONGITUDINAL] + exponents[PM_LONGITUDINAL + 1] == 0);
    }
}

static polymap_status refuse_undetermined(const search *job, size_t monomial)
{
    char term[64] = "";
    size_t used = 0;
    for (int v = 0; v < job->splitter.algebra.variables; v++) {
        const int power = job->splitter.basis.monomials[monomial].exponents[v];
        if (power > 0)
            used +=
                pm_format(term + used, sizeof term - used, " %s^%d", pm_coordinate_name(v), power);
    }
    return pm_fail(job->context, POLYMAP_ENUMERIC,
                   "the pairs do not span the space: at order %d they leave the term%s open. Start "
                   "from many different values of every coordinate, as 'polymap sample' gives, or "
                   "lower the order",
                   job->problem->order, term);
}

/* Starts from phi as it is, or from zero where that throws particles to infinity. */
static polymap_status improve(search *job, pm_fitter *fitter, candidate *own, double gain,
                              double progress)
{
    PM_TRY(pm_fitter_improve(job->context, fitter, &own->product, gain, progress, &own->error));
    const double hopeless = 1;
    if (own->error < hopeless)
        return POLYMAP_OK;
    memset(own->product.phi, 0, job->splitter.algebra.count * sizeof(double));
    return pm_fitter_improve(job->context, fitter, &own->product, gain, progress, &own->error);
}

static polymap_status fit_best(search *job, pm_span span, double *error)
{
    const double rough_gain = 0.1;
    const double final_gain = 0.002;
    polymap_context *context = job->context;
    const pm_kick_problem *problem = job->problem;
    bool *blocks = pm_arena_alloc(&job->arena, job->splitter.block_count, sizeof *blocks);
    if (!blocks)
        return pm_out_of_memory(context);
    choose_blocks(job, blocks);
    pm_fitter fitter;
    if (!pm_fitter_init(&fitter, &job->arena, pm_threads(context), &job->splitter,
                        problem->training, blocks))
        return pm_out_of_memory(context);
    PM_TRY(pm_progress(context, pm_span_at(span, 0.1)));
    const size_t undetermined = pm_fitter_select(&fitter, blocks);
    if (undetermined && !problem->target)
        return refuse_undetermined(job, undetermined);
    job->count = sequences_to_fit(problem);
    for (int i = 0; i < job->count; i++) {
        if (!problem->target && i > 0)
            memcpy(job->candidates[i].product.phi, job->candidates[0].product.phi,
                   job->splitter.algebra.count * sizeof(double));
        PM_TRY(improve(job, &fitter, &job->candidates[i], rough_gain,
                       pm_span_at(span, 0.3 + 0.6 * i / job->count)));
    }
    sort_candidates(job);
    PM_TRY(improve(job, &fitter, &job->candidates[0], final_gain, pm_span_at(span, 0.9)));
    if (isinf(job->candidates[0].error))
        return pm_fail(context, POLYMAP_ENUMERIC, "the pairs overflow; take a smaller region");
    return pm_prune(context, &job->arena, problem, &fitter, blocks, &job->candidates[0].product,
                    error);
}

static polymap_status find_kicks(search *job, polymap_map *map)
{
    const pm_kick_problem *problem = job->problem;
    if (!pm_splitter_init(&job->splitter, &job->arena, map->dimension, problem->order,
                          problem->kept_energy))
        return pm_out_of_memory(job->context);
    job->count = problem->target ? sequences_to_match(problem) : sequences_to_fit(problem);
    for (int i = 0; i < job->count; i++)
        if (!pm_product_init(&job->candidates[i].product, &job->arena, &job->splitter, (uint64_t)i,
                             !problem->fits && i >= 1 && i <= 4))
            return pm_out_of_memory(job->context);
    const double matching = !problem->target ? 0 : problem->fits ? 0.4 : 1;
    if (problem->target)
        PM_TRY(match_all(job, pm_subspan(problem->span, 0, matching)));
    if (problem->fits)
        PM_TRY(fit_best(job, pm_subspan(problem->span, matching, 1), &map->quality.error));
    map->order = problem->order;
    if (!pm_product_store(&job->splitter, &job->candidates[0].product, &map->arena, map->data))
        return pm_out_of_memory(job->context);
    return pm_progress(job->context, problem->span.to);
}

polymap_status pm_find_kicks(polymap_context *context, const pm_kick_problem *problem,
                             polymap_map *map)
{
    search job = {.context = context, .problem = problem};
    const polymap_status status = find_kicks(&job, map);
    pm_arena_release(&job.arena);
    return status;
}
