/* h21 and h22 (section 4) hold cubic terms of size 1 whatever the map, and every factor favours
 * certain axes. So the product depends on the unit and on the phases of the frame, which this
 * chooses. */
#include "paper/solver.h"

#include "base/checks.h"
#include "kernel/derivatives.h"
#include "kicks/leading.h"
#include "paper/actions.h"
#include "paper/cbh.h"

#include <math.h>
#include <string.h>

enum { LEFTOVER_ORDER = 4 };
enum { LOG_SCALE, FIRST_PHASE, SECOND_PHASE, SETTINGS };

typedef struct {
    double settings[SETTINGS];
    double leftover;
} choice;

typedef struct {
    pm_cbh cbh;
    polymap_lie *lie;
    polymap_taylor *target;
    double *rotated, *expansion;
    bool out_of_memory;
} problem;

static pm_matrix rotation_of(const choice *chosen, int dimension)
{
    pm_matrix rotation = pm_matrix_identity(dimension);
    for (int q = 0; q < dimension && q < PM_TRANSVERSE; q += 2) {
        const double phase = chosen->settings[FIRST_PHASE + q / 2];
        rotation.at[q][q] = rotation.at[q + 1][q + 1] = cos(phase);
        rotation.at[q][q + 1] = sin(phase);
        rotation.at[q + 1][q] = -sin(phase);
    }
    return rotation;
}

static pm_paper solve_at(problem *job, const choice *chosen)
{
    const pm_algebra algebra = job->lie->algebra;
    const pm_matrix rotation = rotation_of(chosen, algebra.variables);
    memcpy(job->rotated, job->lie->terms, algebra.count * sizeof *job->rotated);
    if (!pm_substitute_matrix(algebra, &rotation, job->rotated, 1))
        job->out_of_memory = true;
    pm_paper paper = {.scale = exp(chosen->settings[LOG_SCALE])};
    double a[POLYMAP_PAPER_COEFFICIENTS] = {0};
    for (size_t i = pm_term_count(algebra.variables, 2); i < algebra.count; i++) {
        const pm_monomial *monomial = &algebra.basis->monomials[i];
        int exponents[PM_PAPER_DIMENSION];
        for (int k = 0; k < PM_PAPER_DIMENSION; k++)
            exponents[k] = monomial->exponents[k];
        a[pm_term_index(PM_PAPER_DIMENSION, exponents) - POLYMAP_PAPER_FIRST_INDEX] =
            job->rotated[i] / pow(paper.scale, monomial->degree - 2);
    }
    pm_cbh_solve(&job->cbh, a, paper.b);
    return paper;
}

static bool expand(const pm_paper *paper, pm_matrix rotation, pm_algebra algebra, double *expansion)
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
    const pm_matrix inverse = pm_matrix_symplectic_inverse(rotation);
    pm_series_identity(algebra, expansion);
    pm_vector_multiply(algebra, &inverse, expansion);
    const bool done = pm_program_finish(program) && pm_program_expand(program, algebra, expansion);
    pm_vector_multiply(algebra, &rotation, expansion);
    pm_program_free(program);
    return done;
}

/* Moves `best` by `step` in one setting if that leaves less. Terms are weighted by the factorials
 * of their exponents, which makes the size the same at any phase. */
static bool try_step(problem *job, choice from, int setting, double step, choice *best)
{
    from.settings[setting] += step;
    const pm_paper paper = solve_at(job, &from);
    const pm_algebra algebra = job->target->algebra;
    if (!expand(&paper, rotation_of(&from, algebra.variables), algebra, job->expansion))
        job->out_of_memory = true;
    from.leftover = 0;
    for (size_t i = 0; i < pm_at(algebra, algebra.variables); i++) {
        const double miss = job->expansion[i] - job->target->terms[i];
        double weight = 1;
        for (int k = 0; k < algebra.variables; k++)
            for (int n = 2; n <= algebra.basis->monomials[i % algebra.count].exponents[k]; n++)
                weight *= n;
        from.leftover += weight * miss * miss;
    }
    const bool better = from.leftover < best->leftover;
    if (better)
        *best = from;
    return better;
}

/* A coarse scan of the scale, then of the phases, then ever finer steps in all three. A map that is
 * nearly one kick keeps the phases that make it h1, which is then exact at every order. */
static choice search(problem *job)
{
    enum { SCALES_BELOW = 6, SCALES_ABOVE = 1, PHASES = 6, HALVINGS = 4, MOST_MOVES = 6 };
    const pm_algebra algebra = job->lie->algebra;
    double natural = 0;
    for (size_t i = pm_term_count(algebra.variables, 2); i < algebra.count; i++)
        natural = fmax(
            natural, pow(fabs(job->lie->terms[i]), 1.0 / (algebra.basis->monomials[i].degree - 2)));
    /* For a linear map h22 undoes h21, and at a tiny scale both are below rounding. */
    const double least_scale = 0x1p-100;
    choice start = {{log(fmax(natural, least_scale))}, INFINITY};
    choice best = start;
    if (natural < least_scale)
        return best;
    pm_leading_kick kick = {0};
    bool failed = false;
    const bool is_a_kick =
        pm_leading_kick_of(job->target, 0.1 / natural, PM_NO_ENERGY, false, &kick, &failed);
    job->out_of_memory = job->out_of_memory || failed;
    for (int plane = 0; is_a_kick && plane < 2; plane++)
        start.settings[FIRST_PHASE + plane] = -kick.angles[plane];
    for (int step = -SCALES_BELOW; step <= SCALES_ABOVE; step++)
        try_step(job, start, LOG_SCALE, step, &best);
    const int settings = is_a_kick ? FIRST_PHASE : algebra.variables > 2 ? SETTINGS : SECOND_PHASE;
    choice row = best;
    for (int i = 0; !is_a_kick && i < (settings == SETTINGS ? PHASES : 1); i++) {
        row.settings[SECOND_PHASE] = PM_PI * i / PHASES;
        for (int j = 0; j < PHASES; j++)
            try_step(job, row, FIRST_PHASE, PM_PI * j / PHASES, &best);
    }
    for (int halving = 0; halving < HALVINGS; halving++)
        for (int setting = settings - 1; setting >= 0; setting--) {
            double step = ldexp(setting == LOG_SCALE ? 1 : PM_PI / PHASES, -1 - halving);
            if (!try_step(job, best, setting, step, &best))
                step = -step;
            for (int moves = 0; moves < MOST_MOVES; moves++)
                if (!try_step(job, best, setting, step, &best))
                    break;
        }
    return best;
}

static polymap_status refactor(polymap_context *context, problem *job, bool optimise,
                               pm_paper *paper, pm_matrix *rotation)
{
    pm_arena *arena = &job->target->arena;
    job->expansion = pm_series_alloc(job->target->algebra, arena, job->lie->algebra.variables);
    job->rotated = pm_series_alloc(job->lie->algebra, arena, 1);
    if (!job->expansion || !job->rotated || !pm_cbh_init(&job->cbh, arena))
        return pm_out_of_memory(context);
    const choice chosen = optimise ? search(job) : (choice){0};
    *paper = solve_at(job, &chosen);
    *rotation = rotation_of(&chosen, job->lie->algebra.variables);
    if (job->out_of_memory)
        return pm_out_of_memory(context);
    if (!pm_all_finite(paper->b, POLYMAP_PAPER_COEFFICIENTS))
        return pm_fail(context, POLYMAP_ENUMERIC, "the b-coefficients overflow");
    return POLYMAP_OK;
}

polymap_status pm_paper_refactor(polymap_context *context, const polymap_lie *lie, bool optimise,
                                 pm_paper *paper, pm_matrix *rotation)
{
    problem job = {.lie = pm_lie_copy(lie, 4)};
    job.target = job.lie ? pm_lie_nonlinear_part(job.lie, LEFTOVER_ORDER) : NULL;
    const polymap_status status =
        job.target ? refactor(context, &job, optimise, paper, rotation) : pm_out_of_memory(context);
    polymap_taylor_free(job.target);
    polymap_lie_free(job.lie);
    return status;
}
