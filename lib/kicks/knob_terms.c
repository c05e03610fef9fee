/* As in match.c, with the knobs as variables that nothing moves. */
#include "kicks/knob_terms.h"

#include "base/checks.h"
#include "fit/taylor_input.h"
#include "kernel/derivatives.h"

#include <math.h>
#include <string.h>

typedef struct {
    const pm_kick_problem *problem;
    int dimension;
    pm_arena arena;
    polymap_taylor *target; /* from u to u */
    pm_splitter splitter;
    pm_product product;
    double *miss;
} job;

static int knob_degree(const job *work, const pm_monomial *monomial)
{
    return monomial->degree - pm_degree_in(monomial, work->dimension);
}

static bool enter_frame(polymap_taylor *target, const polymap_map *map)
{
    const pm_matrix before =
        pm_matrix_symplectic_inverse(pm_shears_matrix(&map->frame.into, map->dimension));
    const pm_matrix after =
        pm_matrix_symplectic_inverse(pm_shears_matrix(&map->frame.out_of, map->dimension));
    pm_taylor_shift(target, map->frame.entrance);
    pm_vector_multiply(target->algebra, &after, target->terms);
    return pm_substitute_matrix(target->algebra, &before, target->terms, map->dimension);
}

/* A file may stop at a low power of its knobs. What it lacks is unknown, and not zero. */
static int highest_knob_degree(const job *work)
{
    const pm_algebra algebra = work->target->algebra;
    int highest = 0;
    for (size_t i = 0; i < pm_at(algebra, work->dimension); i++) {
        const int degree = knob_degree(work, &algebra.basis->monomials[i % algebra.count]);
        highest = work->target->terms[i] != 0 && degree > highest ? degree : highest;
    }
    return highest;
}

static bool start_product(job *work, const pm_splitter *splitter, const double *leading,
                          const pm_product *product)
{
    const pm_knob_powers knobs = {work->target->algebra.variables - work->dimension,
                                  highest_knob_degree(work)};
    if (!pm_splitter_with_knobs(&work->splitter, &work->arena, work->dimension, knobs,
                                work->problem->order, splitter->kept_energy, leading) ||
        !pm_product_init(&work->product, &work->arena, &work->splitter, 0, false))
        return false;
    for (size_t j = 0; j < splitter->kick_count; j++) {
        pm_kick kick = work->splitter.directions[product->sequence[j]];
        kick.terms = work->product.kicks[j].terms;
        work->product.kicks[j] = kick;
        work->product.sequence[j] = product->sequence[j];
    }
    /* The monomials without knobs come in their own sequence. */
    const double *next = product->phi;
    for (size_t i = 0; i < work->splitter.algebra.count; i++)
        if (knob_degree(work, &work->splitter.basis.monomials[i]) == 0)
            work->product.phi[i] = *next++;
    pm_split(&work->splitter, &work->product);
    work->miss =
        pm_series_alloc(work->splitter.algebra, &work->arena, work->splitter.algebra.variables);
    return work->miss;
}

static bool find_miss(job *work, pm_algebra algebra)
{
    double *miss = work->miss;
    pm_series_identity(algebra, miss);
    for (size_t j = 0; j < work->splitter.kick_count; j++)
        if (!pm_kick_expand(&work->product.kicks[j], 1, algebra,
                            miss + pm_at(algebra, work->dimension), miss))
            return false;
    for (int k = 0; k < work->dimension; k++)
        for (size_t i = 0; i < algebra.count; i++)
            miss[pm_at(algebra, k) + i] =
                pm_taylor_output(work->target, k)[i] - miss[pm_at(algebra, k) + i];
    return true;
}

/* As pm_generator_of, for the terms of the algebra's order that hold knobs. */
static void add_generator(job *work, pm_algebra algebra)
{
    const pm_basis *basis = algebra.basis;
    for (size_t i = algebra.count; i < pm_term_count(basis->variables, algebra.order + 1); i++) {
        const pm_monomial *monomial = &basis->monomials[i];
        if (knob_degree(work, monomial) == 0 || !pm_splitter_holds(&work->splitter, i))
            continue;
        for (int v = 0; v < work->dimension; v++)
            if (monomial->exponents[v] > 0)
                work->product.phi[i] +=
                    pm_bracket_sign(v) *
                    work->miss[pm_at(algebra, pm_conjugate(v)) + pm_basis_lower(basis, i, v)] /
                    pm_degree_in(monomial, work->dimension);
    }
    pm_split(&work->splitter, &work->product);
}

/* A knob that moves the orbit feeds each power of itself into the next, within one order. So each
 * power takes a pass. Fitted kicks have small linear terms, which take one more. */
static polymap_status match(polymap_context *context, job *work)
{
    for (int order = 1; order <= work->problem->order; order++) {
        const pm_algebra algebra = pm_algebra_at(&work->splitter.basis, order);
        const int passes =
            (int)fmin(order, work->splitter.knobs.highest_degree) + work->problem->fits;
        for (int pass = 0; pass < passes; pass++) {
            PM_TRY(pm_progress(context, work->problem->span.to));
            if (!find_miss(work, algebra))
                return pm_out_of_memory(context);
            add_generator(work, algebra);
        }
    }
    if (!pm_all_finite(work->product.phi, work->splitter.algebra.count))
        return pm_fail(context, POLYMAP_ENUMERIC, "the terms of the knobs overflow");
    return POLYMAP_OK;
}

/* How far the terms with these powers of the knobs move a particle, as a share of the radii. The
 * time is left out where it has no radius. */
static double effect_of(const job *work, pm_algebra algebra, const double *vector, int knob,
                        int power)
{
    const int energy = work->splitter.kept_energy;
    const int time = energy == PM_NO_ENERGY ? -1 : pm_conjugate(energy);
    const double *radii = work->problem->radii;
    double square = 0;
    for (size_t i = 0; i < algebra.count; i++) {
        const pm_monomial *monomial = &algebra.basis->monomials[i];
        if (monomial->exponents[work->dimension + knob] != power ||
            knob_degree(work, monomial) != power)
            continue;
        /* A typical particle is within half of each radius. */
        double size = 2;
        for (int v = 0; v < work->dimension; v++)
            size *= pow(v == time ? 0 : radii[pm_size_for(work->dimension, v)] / 2,
                        monomial->exponents[v]);
        for (int k = 0; k < work->dimension; k++) {
            const double radius =
                fmax(radii[pm_size_for(work->dimension, k)], k < PM_TRANSVERSE ? 0 : radii[0]);
            square += k == time ? 0 : pow(vector[pm_at(algebra, k) + i] * size / radius, 2);
        }
    }
    return sqrt(square);
}

/* The powers that the map has suggest a geometric series, and so the size of the first it lacks. */
static double half_width_of(const job *work, int knob)
{
    const double tolerated = 1e-3;
    const int highest = work->splitter.knobs.highest_degree;
    double growth = 0;
    for (int power = 1; power <= highest; power++)
        growth = fmax(growth,
                      pow(effect_of(work, work->target->algebra, work->target->terms, knob, power),
                          1.0 / power));
    const int complete = (int)fmax(1, fmin(highest, work->problem->order - 1));
    return growth > 0 ? pow(tolerated, 1.0 / (complete + 1)) / growth : INFINITY;
}

/* What no generator gives is the defect. It is judged by its effect at the end of the range. */
static polymap_status name_knobs(polymap_context *context, job *work, polymap_map *map)
{
    const pm_algebra algebra = pm_algebra_at(&work->splitter.basis, work->problem->order);
    const double limit =
        work->problem->with_knobs->options->defect_limit + 10 * fmax(0, map->quality.error);
    if (!find_miss(work, algebra))
        return pm_out_of_memory(context);
    map->knobs.count = work->splitter.knobs.count;
    for (int k = 0; k < map->knobs.count; k++) {
        pm_knob *knob = &map->knobs.at[k];
        pm_format(knob->name, sizeof knob->name, "%d", k + 1);
        knob->half_width = half_width_of(work, k);
        if (isinf(knob->half_width)) {
            pm_note(context, "the knob %d has no effect on the motion, through this order", k + 1);
            continue;
        }
        double defect = 0;
        for (int power = 1; power <= work->splitter.knobs.highest_degree; power++)
            defect += effect_of(work, algebra, work->miss, k, power) * pow(knob->half_width, power);
        if (!(defect <= limit))
            return pm_fail(context, POLYMAP_ESYMPLECTIC,
                           "the terms of the knob %d are not symplectic: their defect is %.2g, "
                           "above the limit of %.2g. Likely cause: "
                           "a wrong or missing term, a variable of phase space taken for a knob, "
                           "or a knob that turns on the RF",
                           k + 1, defect, limit);
        map->quality.defect = fmax(map->quality.defect, defect);
    }
    return POLYMAP_OK;
}

polymap_status pm_store_with_knobs(polymap_context *context, const pm_kick_problem *problem,
                                   const pm_splitter *splitter, const double *leading,
                                   const pm_product *product, polymap_map *map)
{
    const polymap_taylor *given = problem->with_knobs->with_knobs;
    job work = {.problem = problem,
                .dimension = map->dimension,
                .target = pm_taylor_copy(given, given->algebra.order)};
    const bool is_ready = work.target && enter_frame(work.target, map) &&
                          start_product(&work, splitter, leading, product);
    polymap_status status = is_ready ? match(context, &work) : pm_out_of_memory(context);
    if (status == POLYMAP_OK)
        status = name_knobs(context, &work, map);
    if (status == POLYMAP_OK &&
        !pm_product_store(&work.splitter, &work.product, &map->arena, map->data))
        status = pm_out_of_memory(context);
    polymap_taylor_free(work.target);
    pm_arena_release(&work.arena);
    return status;
}
