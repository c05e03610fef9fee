/* h21 and h22 hold cubic terms of size 1 whatever the map, so the paper's factors depend on the
 * unit of the coordinates. This chooses that unit. */
#include "factor/paper_solver.h"

#include "base/checks.h"
#include "factor/cbh.h"
#include "kernel/derivatives.h"
#include "map/paper_factors.h"

#include <math.h>

enum { LEFTOVER_ORDER = 4 };

typedef struct {
    pm_cbh cbh;
    double a[POLYMAP_PAPER_COEFFICIENTS];
    polymap_taylor *target;
    double *expansion;
    bool out_of_memory;
} problem;

static pm_paper solve_at(const problem *job, double scale)
{
    double scaled[POLYMAP_PAPER_COEFFICIENTS];
    for (size_t i = 0; i < POLYMAP_PAPER_COEFFICIENTS; i++)
        scaled[i] = job->a[i] /
                    pow(scale, job->cbh.basis.monomials[i + POLYMAP_PAPER_FIRST_INDEX].degree - 2);
    pm_paper paper = {.scale = scale};
    pm_cbh_solve(&job->cbh, scaled, paper.b);
    return paper;
}

static bool expand(const pm_paper *paper, pm_algebra algebra, double *expansion)
{
    pm_paper_factor factors[POLYMAP_PAPER_FACTORS];
    double kick_terms[POLYMAP_PAPER_FACTORS][PM_PAPER_KICK_TERMS];
    pm_program *program = pm_program_new(algebra.variables);
    if (!program)
        return false;
    for (int i = 0; i < POLYMAP_PAPER_FACTORS; i++) {
        factors[i] = pm_paper_factor_at(paper, algebra.variables, i + 1, kick_terms[i]);
        pm_emit_paper_factor(program, &factors[i], 1);
    }
    pm_series_identity(algebra, expansion);
    const bool done = pm_program_finish(program) && pm_program_expand(program, algebra, expansion);
    pm_program_free(program);
    return done;
}

static double leftover(problem *job, double log_scale)
{
    const pm_paper paper = solve_at(job, exp(log_scale));
    const pm_algebra algebra = job->target->algebra;
    const size_t count = pm_at(algebra, algebra.variables);
    if (!expand(&paper, algebra, job->expansion))
        job->out_of_memory = true;
    pm_series_add(count, -1, job->target->terms, job->expansion);
    const double size = pm_series_dot(count, job->expansion, job->expansion);
    return isnan(size) ? INFINITY : size;
}

/* A scan in steps of e around the map's own scale, then ever finer steps around the best. */
static double best_scale(problem *job)
{
    enum { BELOW = 7, ABOVE = 2, HALVINGS = 5 };
    double natural = 0;
    for (size_t i = 0; i < POLYMAP_PAPER_COEFFICIENTS; i++) {
        const int degree = job->cbh.basis.monomials[i + POLYMAP_PAPER_FIRST_INDEX].degree;
        natural = fmax(natural, pow(fabs(job->a[i]), 1.0 / (degree - 2)));
    }
    /* A linear map: h22 undoes h21, and at a tiny scale both are below rounding. */
    const double least_scale = 0x1p-100;
    if (natural < least_scale)
        return least_scale;
    double best = 0;
    double least = INFINITY;
    for (int pass = 0; pass <= HALVINGS; pass++) {
        const double centre = pass == 0 ? log(natural) : best;
        for (int i = pass == 0 ? -BELOW : -1; i <= (pass == 0 ? ABOVE : 1);
             i += pass == 0 ? 1 : 2) {
            const double log_scale = centre + ldexp(i, -pass);
            const double size = leftover(job, log_scale);
            if (size < least) {
                least = size;
                best = log_scale;
            }
        }
    }
    return exp(best);
}

static polymap_status refactor(polymap_context *context, problem *job, const polymap_lie *lie,
                               bool find_scale, pm_paper *paper)
{
    pm_arena *arena = &job->target->arena;
    job->expansion = pm_series_alloc(job->target->algebra, arena, PM_DIM);
    if (!job->expansion || !pm_cbh_init(&job->cbh, arena))
        return pm_out_of_memory(context);
    for (size_t i = pm_term_count(lie->algebra.variables, 2); i < lie->algebra.count; i++) {
        int exponents[PM_DIM];
        for (int k = 0; k < PM_DIM; k++)
            exponents[k] = lie->basis.monomials[i].exponents[k];
        job->a[pm_term_index(PM_DIM, exponents) - POLYMAP_PAPER_FIRST_INDEX] = lie->terms[i];
    }
    *paper = solve_at(job, find_scale ? best_scale(job) : 1);
    if (job->out_of_memory)
        return pm_out_of_memory(context);
    if (!pm_all_finite(paper->b, POLYMAP_PAPER_COEFFICIENTS))
        return pm_fail(context, POLYMAP_ENUMERIC, "the b-coefficients overflow");
    return POLYMAP_OK;
}

polymap_status pm_paper_refactor(polymap_context *context, const polymap_lie *lie, bool find_scale,
                                 pm_paper *paper)
{
    polymap_lie *truncated = pm_lie_copy(lie, 4);
    problem job = {.target = truncated ? pm_lie_nonlinear_part(truncated, LEFTOVER_ORDER) : NULL};
    const polymap_status status = job.target ? refactor(context, &job, truncated, find_scale, paper)
                                             : pm_out_of_memory(context);
    polymap_taylor_free(job.target);
    polymap_lie_free(truncated);
    return status;
}
