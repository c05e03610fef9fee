/* Kicks that match a Taylor map, or are fitted to it over a region. */
#include "fit/taylor_input.h"
#include "kicks/kicks.h"
#include "kicks/lowest_order.h"
#include "kicks/search.h"
#include "map/deliver.h"

#include <math.h>
#include <string.h>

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
                (exponents[PM_VERTICAL] + exponents[PM_VERTICAL + 1]) % 2 != (k / 2 == 1))
                return false;
        }
    return true;
}

static polymap_status add_kicks(polymap_context *context, pm_arena *arena,
                                const pm_taylor_input *input, pm_kick_problem problem,
                                polymap_map *map)
{
    enum { POINTS_PER_UNKNOWN = 4, LEAST_POINTS = 2 * PM_HELD_OUT_POINTS };
    const polymap_options *options = input->options;
    pm_region region = input->region;
    size_t count = PM_SCORING_PAIRS;
    if (options->has_region) {
        problem.fits = true;
        problem.symmetric = is_symmetric(input->whole);
        problem.energy_spread = options->region[2] > 0;
        problem.tolerance = options->tolerance;
        count =
            LEAST_POINTS + POINTS_PER_UNKNOWN * pm_unknown_count(map->dimension, 0, problem.order,
                                                                 problem.kept_energy);
        PM_TRY(pm_input_pairs(context, arena, input, map, &region, ~options->seed,
                              PM_HELD_OUT_POINTS, &problem.held_out));
    } else {
        for (int k = 0; k <= pm_size_for(map->dimension, map->dimension - 1); k++)
            region.radii[k] =
                telling_radius(problem.target, polymap_variables_metre(map->variables));
    }
    PM_TRY(pm_input_pairs(context, arena, input, map, &region, options->seed, count,
                          &problem.training));
    problem.radius = sqrt(region.radii[0] * region.radii[map->dimension > PM_VERTICAL]) / 2;
    problem.with_knobs = input->with_knobs ? input : NULL;
    memcpy(problem.radii, region.radii, sizeof problem.radii);
    problem.keeps_frame = options->frame != POLYMAP_FRAME_AUTO;
    problem.is_stretched = isnan(input->optics.tunes[0]);
    problem.stretch =
        pm_matrix_multiply(pm_shears_matrix(&map->frame.into, map->dimension), input->out_of);
    problem.error_weights = pm_input_error_weights(input, &region);
    return pm_find_kicks(context, &problem, map);
}

static polymap_status attempt(polymap_context *context, const void *job, int order, pm_span span,
                              polymap_map **map)
{
    const pm_taylor_input *input = job;
    pm_arena arena = {0};
    polymap_map *made = pm_map_new(input->with_knobs ? &pm_knob_kicks_kind : &pm_kicks_kind,
                                   input->optics.dimension, input->variables);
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

polymap_status pm_kicks_from_taylor(pm_call *call, const pm_taylor_input *input, polymap_map **map)
{
    return pm_lowest_order(call->context, attempt, input, input->order, input->options->tolerance,
                           map);
}
