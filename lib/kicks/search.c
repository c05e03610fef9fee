/* The sequence of the kicks changes their error several times over and costs nothing in tracking,
 * so several are tried. */
#include "kicks/search.h"

#include "base/checks.h"
#include "base/variables.h"
#include "kicks/gauss_newton.h"
#include "kicks/knob_terms.h"
#include "kicks/leading.h"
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
    const double *leading;
    pm_span span;
    double error; /* on the pairs held out */
    pm_arena arena;
    pm_splitter splitter;
    int count;
    candidate candidates[MOST_SEQUENCES];
} search;

size_t pm_unknown_count(int dimension, int knobs, int order, int kept_energy)
{
    size_t count = 0;
    for (int power = 0; power <= PM_FITTED_KNOB_DEGREE && power <= order; power++)
        count += (pm_term_count(knobs, power) - pm_term_count(knobs, power - 1)) *
                 (pm_term_count(dimension - (kept_energy != PM_NO_ENERGY), order + 1 - power) - 1);
    return count;
}

/* The order that takes about as long in six variables. */
static int like_order(const pm_kick_problem *problem)
{
    const int more = problem->training.dimension + problem->fitted_knobs - PM_RING_DIMENSION;
    return more > 0 ? (int)fmin(problem->order + more, POLYMAP_MAX_KICK_ORDER) : problem->order;
}

/* Matching and fitting cost about three times more with each order, so fewer are tried. */
static int sequences_to_fit(const pm_kick_problem *problem)
{
    static const int by_order[POLYMAP_MAX_KICK_ORDER + 1] = {0, 1, 4, 4, 4, 4, 4, 4, 3, 3, 1, 1};
    /* Matched kicks are already ranked. */
    return problem->target ? (by_order[like_order(problem)] + 1) / 2
                           : by_order[like_order(problem)];
}

static int sequences_to_match(const pm_kick_problem *problem)
{
    static const int by_order[POLYMAP_MAX_KICK_ORDER + 1] = {0,  2, 32, 32, 32, 32,
                                                             20, 8, 8,  6,  4,  2};
    return problem->fits ? by_order[like_order(problem)] / 2 : by_order[like_order(problem)];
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
            (job->problem->energy_spread || !pm_has_time(2 * splitter->planes) ||
             exponents[PM_LONGITUDINAL] + exponents[PM_LONGITUDINAL + 1] == 0);
    }
}

static polymap_status refuse_undetermined(const search *job, size_t monomial)
{
    char term[128] = "";
    size_t used = 0;
    for (int v = 0; v < job->splitter.algebra.variables; v++) {
        const int power = job->splitter.basis.monomials[monomial].exponents[v];
        if (power > 0)
            used += pm_format(term + used, sizeof term - used, " %s^%d",
                              v < 2 * job->splitter.planes ? pm_coordinate_name(v) : "knob", power);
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
    pm_kick_problem in_span = *problem;
    in_span.span = span;
    return pm_prune(context, &job->arena, &in_span, &fitter, blocks, &job->candidates[0].product,
                    error);
}

static polymap_status find_kicks(search *job)
{
    const pm_kick_problem *problem = job->problem;
    if (!pm_splitter_with_knobs(&job->splitter, &job->arena, problem->training.dimension,
                                (pm_knob_powers){problem->fitted_knobs, PM_FITTED_KNOB_DEGREE},
                                problem->order, problem->kept_energy, job->leading))
        return pm_out_of_memory(job->context);
    job->count = problem->target ? sequences_to_match(problem) : sequences_to_fit(problem);
    for (int i = 0; i < job->count; i++)
        if (!pm_product_init(&job->candidates[i].product, &job->arena, &job->splitter, (uint64_t)i,
                             !problem->fits && i >= 1 && i <= 4))
            return pm_out_of_memory(job->context);
    const double matching = !problem->target ? 0 : problem->fits ? 0.4 : 1;
    if (problem->target)
        PM_TRY(match_all(job, pm_subspan(job->span, 0, matching)));
    if (problem->fits)
        PM_TRY(fit_best(job, pm_subspan(job->span, matching, 1), &job->error));
    return pm_progress(job->context, job->span.to);
}

static double score(const search *job)
{
    return job->problem->fits ? job->error : job->candidates[0].error;
}

static bool transform_pairs(pm_arena *arena, const pm_matrix *back, pm_pairs *pairs)
{
    const pm_pairs given = *pairs;
    if (given.count == 0)
        return true;
    if (!pm_pairs_init(pairs, arena, given.dimension, given.count))
        return false;
    pairs->settings = given.settings;
    for (size_t i = 0; i < given.count * (size_t)given.dimension; i += (size_t)given.dimension) {
        pm_matrix_apply(back, given.dimension, given.before + i, pairs->before + i);
        pm_matrix_apply(back, given.dimension, given.after + i, pairs->after + i);
    }
    return true;
}

/* Searches in the coordinates v of the leading kick. */
static polymap_status find_led_kicks(search *job, const pm_leading_kick *kick)
{
    job->leading = kick->angles;
    if (!kick->has_frame)
        return find_kicks(job);
    const pm_kick_problem *given = job->problem;
    const pm_matrix back = pm_matrix_symplectic_inverse(kick->frame);
    pm_kick_problem in_frame = *given;
    polymap_taylor *target =
        given->target ? pm_taylor_copy(given->target, given->target->algebra.order) : NULL;
    const bool is_ready =
        transform_pairs(&job->arena, &back, &in_frame.training) &&
        transform_pairs(&job->arena, &back, &in_frame.held_out) &&
        (!given->target ||
         (target && pm_vector_substitute(target->algebra, &kick->frame, target->terms)));
    if (is_ready && target)
        pm_vector_multiply(target->algebra, &back, target->terms);
    in_frame.target = target;
    in_frame.error_weights = pm_matrix_multiply(given->error_weights, kick->frame);
    job->problem = &in_frame;
    const polymap_status status = is_ready ? find_kicks(job) : pm_out_of_memory(job->context);
    job->problem = given;
    polymap_taylor_free(target);
    return status;
}

static polymap_status change_frame(polymap_context *context, pm_matrix change, polymap_map *map)
{
    pm_factor_frame *frame = &map->frame;
    const pm_matrix out_of = pm_shears_matrix(&frame->out_of, map->dimension);
    pm_affine affine = {
        .matrix = pm_matrix_multiply(out_of, pm_shears_matrix(&frame->into, map->dimension))};
    memcpy(affine.entrance, frame->entrance, sizeof affine.entrance);
    memcpy(affine.exit, frame->exit, sizeof affine.exit);
    return pm_factor_frame_init(context, frame, &affine, pm_matrix_multiply(out_of, change),
                                &map->optics);
}

/* A leading kick costs one more, so it must gain something. */
static polymap_status find_better(search *usual, search *led, polymap_map *map)
{
    const pm_kick_problem *problem = usual->problem;
    const bool may_couple = !problem->symmetric && !problem->keeps_frame;
    pm_leading_kick kick = {.has_frame = problem->is_stretched && !problem->keeps_frame,
                            .frame = problem->stretch};
    bool failed = false;
    const bool leads =
        problem->order > 1 &&
        (problem->target
             ? pm_leading_kick_of(problem->target, problem->radius, problem->kept_energy,
                                  may_couple, &kick, &failed)
             : pm_find_leading_kick(&problem->training, problem->kept_energy, may_couple, &kick));
    if (failed)
        return pm_out_of_memory(usual->context);
    usual->span = pm_subspan(problem->span, 0, leads ? 0.5 : 1);
    led->span = pm_subspan(problem->span, 0.5, 1);
    const search *best = usual;
    PM_TRY(find_kicks(usual));
    if (leads && score(usual) > problem->tolerance) {
        PM_TRY(find_led_kicks(led, &kick));
        best = score(led) < 0.7 * score(usual) ? led : usual;
    }
    if (best == led && kick.has_frame)
        PM_TRY(change_frame(usual->context, kick.frame, map));
    map->order = problem->order;
    if (problem->fits)
        map->quality.error = best->error;
    if (problem->with_knobs)
        return pm_store_with_knobs(usual->context, problem, &best->splitter, best->leading,
                                   &best->candidates[0].product, map);
    if (!pm_product_store(&best->splitter, &best->candidates[0].product, &map->arena, map->data))
        return pm_out_of_memory(usual->context);
    return POLYMAP_OK;
}

polymap_status pm_find_kicks(polymap_context *context, const pm_kick_problem *problem,
                             polymap_map *map)
{
    search usual = {.context = context, .problem = problem};
    search led = usual;
    const polymap_status status = find_better(&usual, &led, map);
    pm_arena_release(&usual.arena);
    pm_arena_release(&led.arena);
    return status;
}
