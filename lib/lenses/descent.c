/* The valleys are long and curved, so a straight step soon leaves them. Each is therefore corrected
 * with the same Jacobian: once gives Transtrum and Sethna's geodesic acceleration, and again gives
 * its higher orders, all at a small part of the cost of a new normal matrix. */
#include "lenses/descent.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

size_t pm_count_unknowns(const pm_lens_space *space, const pm_trial *trial)
{
    size_t count = 0;
    for (size_t j = 0; j < trial->count; j++)
        for (int value = 0; value < PM_LENS_VALUES; value++)
            count += pm_lens_varies(space, &trial->lenses[j], value);
    return count;
}

static double square_of(pm_lens_errors errors)
{
    return errors.transverse * errors.transverse + errors.longitudinal * errors.longitudinal;
}

double pm_fitter_measure(pm_lens_fitter *fitter)
{
    fitter->square = square_of(pm_lens_evaluate(&fitter->data, &fitter->work, &fitter->trial));
    return fitter->square;
}

/* An aim has no gradient while its lens is weak, and would swing freely without a floor. */
static void choose_scales(pm_equations *equations, double square)
{
    const size_t n = equations->count;
    double aims = 0, aim_count = 1;
    for (size_t i = 0; i < n; i++)
        if (equations->unknowns[i].value < PM_AIMS) {
            aims += equations->normal[i * n + i];
            aim_count++;
        }
    const double floor = 0.1 * aims / aim_count + square;
    for (size_t i = 0; i < n; i++) {
        const double size =
            equations->normal[i * n + i] + (equations->unknowns[i].value < PM_AIMS ? floor : 0);
        equations->scales[i] = size > 0 ? 1 / sqrt(size) : 0;
    }
}

bool pm_equations_init(pm_equations *equations, pm_arena *arena, pm_lens_fitter *fitter,
                       const pm_trial *trial)
{
    const pm_lens_space *space = &fitter->data.space;
    const size_t n = pm_count_unknowns(space, trial);
    *equations =
        (pm_equations){n, pm_arena_alloc(arena, n, sizeof *equations->unknowns),
                       pm_doubles(arena, n), pm_doubles(arena, n * n), pm_doubles(arena, n)};
    if (!equations->unknowns || !equations->scales || !equations->normal || !equations->gradient ||
        !pm_lens_linearise(&fitter->data, &fitter->work, trial, equations->normal) ||
        !pm_lens_gradient(&fitter->data, &fitter->work, equations->gradient))
        return false;
    pm_unknown *next = equations->unknowns;
    for (size_t j = 0; j < trial->count; j++)
        for (int value = 0; value < PM_LENS_VALUES; value++)
            if (pm_lens_varies(space, &trial->lenses[j], value))
                *next++ = (pm_unknown){j, value};
    choose_scales(equations, fitter->square);
    for (size_t j = 0; j < n; j++) {
        equations->gradient[j] *= equations->scales[j];
        for (size_t i = j; i < n; i++)
            equations->normal[j * n + i] *= equations->scales[i] * equations->scales[j];
    }
    return true;
}

typedef struct {
    pm_lens_fitter *fitter;
    pm_equations equations;
    double *cholesky, *step, *correction, *best;
} stepper;

static bool factor(stepper *job)
{
    const size_t n = job->equations.count;
    memcpy(job->cholesky, job->equations.normal, n * n * sizeof *job->cholesky);
    for (size_t i = 0; i < n; i++)
        job->cholesky[i * n + i] += job->fitter->damping;
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', (lapack_int)n, job->cholesky,
                               (lapack_int)n) == 0;
}

static void solve(const stepper *job, double *vector)
{
    const lapack_int n = (lapack_int)job->equations.count;
    (void)LAPACKE_dpotrs_work(LAPACK_COL_MAJOR, 'L', n, 1, job->cholesky, n, vector, n);
}

/* Sets the spare trial. */
static void move_by(const stepper *job, const double *step)
{
    pm_lens_fitter *fitter = job->fitter;
    pm_trial_lens *lenses = fitter->spare.lenses;
    fitter->spare.count = fitter->trial.count;
    memcpy(lenses, fitter->trial.lenses, fitter->trial.count * sizeof *lenses);
    for (size_t i = 0; i < job->equations.count; i++) {
        const pm_unknown unknown = job->equations.unknowns[i];
        lenses[unknown.lens].values[unknown.value] += job->equations.scales[i] * step[i];
    }
    for (size_t j = 0; j < fitter->spare.count; j++)
        pm_limit_tilts(&fitter->data.space, &lenses[j]);
}

/* Sets `best` to the best step at this damping, `least` to its square miss, and `promised` to the
 * gain that a straight valley would give. False when out of memory. */
static bool follow_valley(stepper *job, double *least, double *promised)
{
    enum { MOST_CORRECTIONS = 4 };
    pm_lens_fitter *fitter = job->fitter;
    const pm_equations *equations = &job->equations;
    const size_t n = equations->count;
    memcpy(job->step, equations->gradient, n * sizeof *job->step);
    solve(job, job->step);
    *promised = pm_series_dot(n, job->step, equations->gradient) +
                fitter->damping * pm_series_dot(n, job->step, job->step);
    for (int corrections = 0;; corrections++) {
        move_by(job, job->step);
        const double square =
            square_of(pm_lens_evaluate(&fitter->data, &fitter->work, &fitter->spare));
        if (!(square < *least))
            return true;
        *least = square;
        memcpy(job->best, job->step, n * sizeof *job->best);
        if (corrections == MOST_CORRECTIONS || fitter->square - square > 0.9 * *promised)
            return true;
        if (!pm_lens_gradient(&fitter->data, &fitter->work, job->correction))
            return false;
        for (size_t i = 0; i < n; i++)
            job->correction[i] =
                equations->scales[i] * job->correction[i] - fitter->damping * job->step[i];
        solve(job, job->correction);
        pm_series_add(n, 1, job->correction, job->step);
    }
}

static bool take_step(stepper *job)
{
    enum { MOST_TRIES = 12 };
    /* The normal matrix has single precision. */
    const double least_damping = 1e-7, most_damping = 1e3;
    pm_lens_fitter *fitter = job->fitter;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        double square = INFINITY, promised = 0;
        if (factor(job) && !follow_valley(job, &square, &promised))
            return false;
        const double kept = square < fitter->square ? (fitter->square - square) / promised : 0;
        fitter->damping *= kept > 0.6 ? 0.25 : kept > 0.3 ? 1 : 4;
        fitter->damping = fmin(fmax(fitter->damping, least_damping), most_damping);
        if (kept > 0) {
            move_by(job, job->best);
            const pm_trial earlier = fitter->trial;
            fitter->trial = fitter->spare;
            fitter->spare = earlier;
            fitter->square = square;
            break;
        }
    }
    return true;
}

bool pm_descend(pm_lens_fitter *fitter)
{
    if (fitter->trial.count == 0)
        return true;
    pm_arena arena = {0};
    stepper job = {.fitter = fitter};
    bool done = pm_equations_init(&job.equations, &arena, fitter, &fitter->trial);
    const size_t n = job.equations.count;
    job.cholesky = pm_doubles(&arena, n * n);
    job.step = pm_doubles(&arena, n);
    job.correction = pm_doubles(&arena, n);
    job.best = pm_doubles(&arena, n);
    done = done && !arena.failed && take_step(&job);
    pm_arena_release(&arena);
    return done;
}
