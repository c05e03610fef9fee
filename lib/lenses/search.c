/* The product grows where the misses want it to, and sheds what earns least, with a few steps of
 * descent between. Once it is within the tolerance, it is thinned for as long as descent wins back
 * what that loses. */
#include "lenses/search.h"

#include "base/options.h"
#include "base/random.h"
#include "lenses/reshape.h"

#include <math.h>
#include <string.h>

enum { MOST_CANDIDATES = 48, MOST_ROUNDS = 200 };

typedef struct {
    polymap_context *context;
    const pm_lens_problem *problem;
    pm_lens_fitter fitter;
    pm_lens_data held_out;
    pm_trial candidates;
    size_t room; /* for lenses in a trial */
    uint64_t random;
    double pairs_per_unknown;
    double error; /* the larger of the trial's two, on the pairs held out */
    double done;  /* the share of the work, as far as that can be told */
    pm_lens_result *best;
} search;

/* The longitudinal misses seldom decide, so they count for less in the descent. */
static const double longitudinal_weight = 0.5;

static double larger(pm_lens_errors errors)
{
    return fmax(errors.transverse, errors.longitudinal);
}

static double cost_of(const search *job, const pm_trial *trial)
{
    return pm_trial_cost(&job->problem->space, trial);
}

static bool has_right_count(const search *job, const pm_trial *trial)
{
    return job->problem->lenses == 0 || trial->count == job->problem->lenses;
}

static bool is_reached(const search *job, const pm_trial *trial, double error)
{
    return error <= job->problem->tolerance && has_right_count(job, trial);
}

static bool has_succeeded(const search *job)
{
    return is_reached(job, &job->best->trial, larger(job->best->errors));
}

static void copy_trial(const pm_trial *from, pm_trial *to)
{
    to->count = from->count;
    if (from->count > 0)
        memcpy(to->lenses, from->lenses, from->count * sizeof *to->lenses);
}

static void judge(search *job)
{
    const pm_trial *trial = &job->fitter.trial;
    pm_lens_result *best = job->best;
    const pm_lens_errors errors = pm_lens_evaluate(&job->held_out, &job->fitter.work, trial);
    job->error = larger(errors);
    const bool better = has_succeeded(job)
                            ? is_reached(job, trial, job->error) &&
                                  cost_of(job, trial) <= cost_of(job, &best->trial)
                            : has_right_count(job, trial) && job->error <= larger(best->errors);
    if (better) {
        copy_trial(trial, &best->trial);
        best->errors = errors;
        best->pairs_fitted = job->fitter.data.count;
    }
}

/* The time goes with the pairs, so no more are used than the unknowns need. */
static void choose_pairs(search *job)
{
    enum { LEAST_PAIRS = 600 };
    pm_lens_fitter *fitter = &job->fitter;
    const double unknowns = (double)pm_count_unknowns(&job->problem->space, &fitter->trial);
    const size_t wanted = (size_t)(LEAST_PAIRS + job->pairs_per_unknown * unknowns) /
                          PM_SWEEP_POINTS * PM_SWEEP_POINTS;
    if (wanted > fitter->data.count)
        fitter->data.count =
            wanted < job->problem->training.count ? wanted : job->problem->training.count;
    (void)pm_fitter_measure(fitter);
}

/* A descent ends after so many steps, or one that gains less than this share of the square miss. */
typedef struct {
    int steps;
    double gain;
} effort;

static const effort growing = {10, 0.04}, mending = {3, 0.02}, thinning = {6, 0.02};

static polymap_status descend(search *job, effort most)
{
    pm_lens_fitter *fitter = &job->fitter;
    choose_pairs(job);
    for (int steps = 0; steps < most.steps; steps++) {
        const double before = fitter->square;
        PM_TRY(pm_progress(job->context, pm_span_at(job->problem->span, job->done)));
        if (!pm_descend(fitter))
            return pm_out_of_memory(job->context);
        judge(job);
        if (!(fitter->square < (1 - most.gain) * before) ||
            is_reached(job, &fitter->trial, job->error))
            break;
    }
    /* A trial that follows its own pairs much better than others needs more of them. */
    if (job->error * job->error > 1.35 * fitter->square)
        job->pairs_per_unknown = fmin(1.2 * job->pairs_per_unknown, 2.5);
    return POLYMAP_OK;
}

static double uniform(search *job, double from, double to)
{
    return from + (to - from) * pm_random_fraction(&job->random);
}

static pm_trial_lens draw_lens(search *job, size_t number)
{
    enum { LONGITUDINAL_ONES = 3 };
    const pm_lens_problem *problem = job->problem;
    const pm_lens_space *space = &problem->space;
    const bool has_time = pm_has_time(space->dimension);
    pm_trial_lens lens = {.place = uniform(job, 0, 1)};
    lens.longitudinal = has_time && number < (space->keeps_energy ? 1 : LONGITUDINAL_ONES);
    if (!lens.longitudinal && problem->hints.count > 0 && number % 4 != 0) {
        lens = problem->hints.lenses[pm_random(&job->random) % problem->hints.count];
    } else {
        const double spans[PM_AIMS] = {[PM_ANGLE_X] = PM_PI / 2,
                                       [PM_ANGLE_Y] = PM_PI / 2,
                                       [PM_ANGLE_S] = lens.longitudinal ? PM_PI / 2 : 0,
                                       [PM_SHARE] = 1.1,
                                       [PM_COUPLING] = 0.1,
                                       [PM_SKEW] = 0.1,
                                       [PM_DISPERSION_X] = 0.25};
        for (int aim = 0; aim < PM_AIMS; aim++)
            if (pm_lens_varies(space, &lens, aim))
                lens.values[aim] = uniform(job, -spans[aim], spans[aim]);
    }
    const int order = (int)fmin(problem->highest_order, PM_DEFAULT_ORDER);
    lens.shape = (pm_shape){order, has_time && !lens.longitudinal ? PM_LOWEST_ORDER : 0};
    return lens;
}

static polymap_status grow(search *job, double share)
{
    const pm_lens_problem *problem = job->problem;
    pm_lens_fitter *fitter = &job->fitter;
    const bool full = problem->lenses > 0 && fitter->trial.count >= problem->lenses;
    job->candidates.count =
        full ? 0 : (size_t)fmin(MOST_CANDIDATES, 16 + (double)fitter->trial.count / 2);
    for (size_t c = 0; c < job->candidates.count; c++)
        job->candidates.lenses[c] = draw_lens(job, c);
    const pm_growth growth = {problem->highest_order, share * (cost_of(job, &fitter->trial) + 200),
                              problem->lenses ? problem->lenses : job->room - MOST_CANDIDATES,
                              problem->lenses > 0};
    return pm_grow(fitter, &job->candidates, growth) ? POLYMAP_OK : pm_out_of_memory(job->context);
}

/* Sheds what adds up to `share` of the square miss, of what is cheap at `price` times the going
 * rate. The square miss falls with about the sixth power of the operations. */
static polymap_status thin(search *job, double share, double price)
{
    pm_lens_fitter *fitter = &job->fitter;
    const size_t lenses = job->problem->lenses;
    const double rate = 6 * fitter->square / cost_of(job, &fitter->trial);
    const pm_thinning limits = {share * fitter->square, price * rate, lenses, lenses > 0};
    return pm_thin(fitter, limits) ? POLYMAP_OK : pm_out_of_memory(job->context);
}

/* Whether more growth is of no use: it has gained nothing for long, or the unknowns that are left
 * cannot close the gap even at a high power. */
static bool is_hopeless(const search *job, int idle_rounds, double idle_since)
{
    const pm_lens_problem *problem = job->problem;
    const pm_trial *trial = &job->fitter.trial;
    const double used =
        (double)pm_count_unknowns(&problem->space, trial) / (double)problem->most_unknowns;
    if (used > 1)
        return true;
    if (!has_right_count(job, &job->best->trial))
        return false;
    if (problem->lenses > 0)
        return idle_rounds >= 4;
    return idle_rounds >= 8 || cost_of(job, trial) > 2 * idle_since + 400 ||
           (used > 0.4 && job->error * pow(used, 5) > problem->tolerance);
}

static polymap_status reach(search *job)
{
    const pm_lens_problem *problem = job->problem;
    const double first_error = job->error;
    double mark = INFINITY, idle_since = 0;
    for (int round = 0, idle = 0; round < MOST_ROUNDS && !has_succeeded(job); round++, idle++) {
        if (larger(job->best->errors) < 0.85 * mark) {
            mark = larger(job->best->errors);
            idle_since = cost_of(job, &job->fitter.trial);
            idle = 0;
        }
        if (is_hopeless(job, idle, idle_since))
            break;
        const double far = log(job->error / problem->tolerance);
        const double way = problem->lenses
                               ? 1 - pow(0.9, round)
                               : pow(1 - far / log(first_error / problem->tolerance), 4);
        job->done = fmax(job->done, 0.5 * fmin(way, 1));
        PM_TRY(thin(job, 0.3, round > 0 ? 0.6 : 0));
        PM_TRY(grow(job, fmin(0.35, 0.1 + fmax(far, 0) / 3)));
        PM_TRY(descend(job, growing));
    }
    return POLYMAP_OK;
}

static double slack(const search *job)
{
    return pow(job->problem->tolerance / job->error, 2) - 1;
}

/* Each round sheds a little more than the tolerance allows, and descends to win that back. */
static polymap_status economise(search *job)
{
    double mark = cost_of(job, &job->best->trial);
    for (int round = 0, idle = 0; round < MOST_ROUNDS && job->fitter.trial.count > 0; round++) {
        const bool is_loose = slack(job) > 0.5 && idle == 0;
        if (!is_loose && (idle >= job->problem->patience || round >= 4 * job->problem->patience))
            break;
        job->done += (1 - job->done) / 8;
        if (slack(job) < 0) {
            PM_TRY(grow(job, 0.05));
            PM_TRY(descend(job, mending));
        }
        PM_TRY(thin(job, fmax(0, slack(job)) + 0.2, INFINITY));
        PM_TRY(descend(job, thinning));
        idle = cost_of(job, &job->best->trial) < 0.99 * mark ? 0 : idle + 1;
        mark = idle == 0 ? cost_of(job, &job->best->trial) : mark;
    }
    return POLYMAP_OK;
}

static bool prepare(search *job, pm_arena *arena)
{
    const pm_lens_problem *problem = job->problem;
    pm_lens_fitter *fitter = &job->fitter;
    fitter->trial.lenses = pm_arena_alloc(arena, job->room, sizeof(pm_trial_lens));
    fitter->spare.lenses = pm_arena_alloc(arena, job->room, sizeof(pm_trial_lens));
    job->candidates.lenses = pm_arena_alloc(arena, job->room, sizeof(pm_trial_lens));
    fitter->work.evaluated = pm_arena_alloc(arena, job->room, sizeof(pm_swept_lens));
    fitter->work.linearised = pm_arena_alloc(arena, job->room, sizeof(pm_swept_lens));
    fitter->data = job->held_out = (pm_lens_data){
        .space = problem->space, .weights = problem->weights, .threads = pm_threads(job->context)};
    for (int i = PM_LONGITUDINAL; i < problem->space.dimension; i++)
        for (int k = 0; k < problem->space.dimension; k++)
            fitter->data.weights.at[i][k] *= longitudinal_weight;
    const double *importance = problem->importance;
    return pm_lens_data_init(&fitter->data, arena, &problem->training, importance) &&
           pm_lens_data_init(&job->held_out, arena, &problem->held_out,
                             importance ? importance + problem->training.count : NULL) &&
           !arena->failed;
}

static polymap_status run(search *job)
{
    pm_lens_fitter *fitter = &job->fitter;
    copy_trial(&job->problem->start, &fitter->trial);
    fitter->data.count = 0;
    fitter->square = INFINITY;
    judge(job);
    PM_TRY(descend(job, growing));
    PM_TRY(reach(job));
    if (has_succeeded(job))
        PM_TRY(economise(job));
    job->best->succeeded = has_succeeded(job) || (job->problem->tolerance == 0 &&
                                                  has_right_count(job, &job->best->trial));
    return pm_progress(job->context, job->problem->span.to);
}

polymap_status pm_search_lenses(polymap_context *context, pm_arena *arena,
                                const pm_lens_problem *problem, pm_lens_result *result)
{
    const size_t most = problem->lenses ? problem->lenses : problem->most_unknowns / 4;
    search job = {.context = context,
                  .problem = problem,
                  .fitter.damping = 1e-2,
                  .room = problem->start.count + most + MOST_CANDIDATES,
                  .random = (uint64_t)problem->seed,
                  .pairs_per_unknown = 1.2,
                  .best = result};
    *result = (pm_lens_result){.errors = {INFINITY, INFINITY}};
    result->trial.lenses = pm_arena_alloc(arena, job.room, sizeof(pm_trial_lens));
    pm_arena scratch = {0};
    const polymap_status status =
        result->trial.lenses && prepare(&job, &scratch) ? run(&job) : pm_out_of_memory(context);
    pm_arena_release(&scratch);
    return status;
}
