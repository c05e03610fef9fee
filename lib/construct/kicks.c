#include "base/checks.h"
#include "construct/factored.h"
#include "fit/sample.h"

#include <math.h>
#include <string.h>

/* Pairs of the whole input at points of a region, in the factors' coordinates. */
static polymap_status make_pairs(polymap_context *context, pm_arena *arena,
                                 const pm_factored *input, const polymap_map *map,
                                 const pm_region *region, int64_t seed, size_t count,
                                 pm_pairs *pairs)
{
    if (!pm_pairs_init(pairs, arena, map->dimension, count))
        return pm_out_of_memory(context);
    const size_t numbers = count * (size_t)map->dimension;
    pm_region_sample(region, seed, pairs->before, count);
    memcpy(pairs->after, pairs->before, numbers * sizeof *pairs->after);
    PM_TRY(polymap_taylor_evaluate(context, input->whole, pairs->after, count, map->dimension, 1));
    pm_pairs_enter_frame(pairs, &map->frame);
    if (!pm_all_finite(pairs->after, numbers))
        return pm_fail(context, POLYMAP_ENUMERIC, "the map overflows in the region");
    return POLYMAP_OK;
}

/* Without a region, sequences are compared where the nonlinear terms are a few percent of the
 * motion, as they are near the edge of a real ring's aperture. */
static double telling_radius(const polymap_taylor *nonlinear, double metre)
{
    const double share = 0.1;
    double radius = 0.1 * metre;
    for (int k = 0; k < nonlinear->algebra.variables; k++)
        for (size_t i = (size_t)nonlinear->algebra.variables + 1; i < nonlinear->algebra.count;
             i++) {
            const double term = fabs(pm_taylor_output(nonlinear, k)[i]);
            if (term > 0)
                radius = fmin(radius,
                              pow(share / term, 1.0 / (nonlinear->basis.monomials[i].degree - 1)));
        }
    return radius;
}

static bool is_symmetric(const polymap_taylor *taylor)
{
    for (int k = 0; k < taylor->algebra.variables; k++)
        for (size_t i = 1; i < taylor->algebra.count; i++) {
            const uint8_t *exponents = taylor->basis.monomials[i].exponents;
            if (pm_taylor_output(taylor, k)[i] != 0 &&
                (exponents[2] + exponents[3]) % 2 != (k / 2 == 1))
                return false;
        }
    return true;
}

static polymap_status add_kicks(polymap_context *context, pm_arena *arena, const pm_factored *input,
                                pm_kick_problem problem, polymap_map *map)
{
    enum { POINTS_PER_UNKNOWN = 4, LEAST_POINTS = 2 * PM_HELD_OUT_POINTS };
    const polymap_options *options = input->options;
    pm_region region =
        pm_region_of(&input->optics, input->variables, input->lie->entrance, options->region);
    size_t count = PM_SCORING_PAIRS;
    if (options->has_region) {
        problem.fits = true;
        problem.symmetric = is_symmetric(input->whole);
        problem.energy_spread = options->region[2] > 0;
        problem.tolerance = options->tolerance;
        count = LEAST_POINTS + POINTS_PER_UNKNOWN * pm_unknown_count(map->dimension, problem.order,
                                                                     problem.kept_energy);
        PM_TRY(make_pairs(context, arena, input, map, &region, ~options->seed, PM_HELD_OUT_POINTS,
                          &problem.held_out));
    } else {
        for (int k = 0; k < PM_PLANE_ROOM; k++)
            region.radii[k] =
                telling_radius(problem.target, polymap_variables_metre(map->variables));
    }
    PM_TRY(
        make_pairs(context, arena, input, map, &region, options->seed, count, &problem.training));
    problem.error_weights = pm_error_weights(
        pm_matrix_multiply(pm_matrix_symplectic_inverse(region.frame), input->out_of),
        map->dimension, region.radii);
    return pm_find_kicks(context, &problem, map);
}

polymap_status pm_construct_kicks(polymap_context *context, const void *job, int order,
                                  pm_span span, polymap_map **map)
{
    const pm_factored *input = job;
    pm_arena arena = {0};
    polymap_map *made = pm_map_new(POLYMAP_METHOD_KICKS, input->optics.dimension, input->variables);
    polymap_taylor *target = pm_lie_nonlinear_part(input->lie, order);
    polymap_status status =
        made && target ? pm_start_map(context, input, made) : pm_out_of_memory(context);
    const pm_kick_problem problem = {
        .order = order, .kept_energy = input->optics.kept_energy, .target = target, .span = span};
    if (status == POLYMAP_OK)
        status = add_kicks(context, &arena, input, problem, made);
    pm_arena_release(&arena);
    polymap_taylor_free(target);
    if (status == POLYMAP_OK)
        return pm_map_deliver(context, made, map);
    polymap_map_free(made);
    return status;
}
