#include "lenses/build.h"

#include "lenses/descent.h"
#include "lenses/lenses.h"
#include "lenses/search.h"
#include "map/deliver.h"
#include "map/remarks.h"

#include <math.h>
#include <string.h>

enum { MOST_UNKNOWNS = 2000, USUAL_HIGHEST_ORDER = 9 };

static const double usual_tolerance = 1e-4;

polymap_status polymap_options_set_start(polymap_context *context, polymap_options *options,
                                         const polymap_map *start)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (start && start->kind != &pm_lenses_kind)
        return pm_fail(context, POLYMAP_EINVAL, "a fit can start only from a map of lenses, not %s",
                       start->kind->name);
    polymap_map *earlier = options->start;
    options->start = start ? pm_map_share(start) : NULL;
    polymap_map_free(earlier);
    return POLYMAP_OK;
}

polymap_status pm_check_lens_options(polymap_context *context, const polymap_options *options)
{
    if (options->order == 1)
        return pm_fail(context, POLYMAP_EINVAL, "a lens has an order of 2 or more, not 1");
    if (options->frame != POLYMAP_FRAME_AUTO)
        pm_note(context, "the choice of frame has no effect on lenses");
    return POLYMAP_OK;
}

static pm_lens_space space_of(const polymap_map *map, const pm_pairs *pairs)
{
    const int kept_energy = map->optics.kept_energy;
    pm_lens_space space = {.dimension = map->dimension,
                           .energy = pm_energy(map->variables, kept_energy),
                           .keeps_energy = kept_energy != PM_NO_ENERGY};
    const pm_matrix identity = pm_matrix_identity(map->dimension);
    pm_covering_radii(&identity, &map->optics, (const double[PM_ROOM]){0}, pairs->before,
                      pairs->count, (size_t)map->dimension, space.radii);
    /* Points that are all on one energy still need a unit for it. */
    const double transverse = sqrt(space.radii[0] * space.radii[1]);
    if (space.radii[2] < 1e-6 * transverse)
        space.radii[2] = transverse;
    return space;
}

/* With RF, the unit of the longitudinal error is that plane's radius. Without, the time has no
 * radius, and the unit is the most that a turn adds to it. Neither is let vanish with the energy
 * spread. */
static void weigh_longitudinally(const polymap_map *map, pm_lens_problem *problem)
{
    const pm_lens_space *space = &problem->space;
    const double area = pm_lens_unit(space);
    if (!space->keeps_energy) {
        for (int k = PM_LONGITUDINAL; k < map->dimension; k++)
            problem->weights.at[k][k] = 1 / fmax(space->radii[2], sqrt(area));
        return;
    }
    const int time = pm_conjugate(space->energy);
    const pm_matrix turn = pm_matrix_multiply(pm_shears_matrix(&map->frame.into, map->dimension),
                                              pm_shears_matrix(&map->frame.out_of, map->dimension));
    const pm_pairs *pairs = &problem->training;
    double most = area;
    for (size_t i = 0; i < pairs->count * (size_t)map->dimension; i += (size_t)map->dimension) {
        const double *before = pairs->before + i;
        most = fmax(most, fabs(turn.at[time][space->energy] * before[space->energy] +
                               pairs->after[i + (size_t)time] - before[time]));
    }
    problem->weights.at[time][time] = 1 / most;
}

/* Whether mirroring a point in the mid-plane mirrors its image, well within the tolerance. */
static polymap_status find_symmetry(polymap_context *context, const polymap_taylor *model,
                                    const polymap_map *map, pm_lens_problem *problem)
{
    enum { POINTS = 64 };
    const size_t dimension = (size_t)map->dimension;
    const size_t count = problem->training.count < POINTS ? problem->training.count : POINTS;
    double before[2 * POINTS * PM_ROOM], after[2 * POINTS * PM_ROOM];
    const pm_matrix back =
        pm_matrix_symplectic_inverse(pm_shears_matrix(&map->frame.into, map->dimension));
    for (size_t i = 0; i < 2 * count; i++) {
        double *point = before + i * dimension;
        for (size_t k = 0; k < dimension; k++)
            point[k] =
                (i % 2 && k / 2 == 1 ? -1 : 1) * problem->training.before[i / 2 * dimension + k];
        pm_matrix_apply(&back, map->dimension, point, point);
        pm_series_add(dimension, 1, map->frame.entrance, point);
    }
    memcpy(after, before, 2 * count * dimension * sizeof *after);
    PM_TRY(polymap_taylor_evaluate(context, model, after, 2 * count, map->dimension, 1));
    pm_pairs_enter_frame(&(pm_pairs){map->dimension, 2 * count, before, after, NULL}, &map->frame);
    double square = 0;
    for (const double *image = after; image < after + 2 * count * dimension;
         image += 2 * dimension) {
        double miss[PM_ROOM];
        for (size_t k = 0; k < dimension; k++)
            miss[k] = image[k] - (k / 2 == 1 ? -1 : 1) * image[dimension + k];
        pm_matrix_apply(&problem->weights, map->dimension, miss, miss);
        square += pm_series_dot(dimension, miss, miss) / (double)count;
    }
    problem->space.upright =
        dimension == 2 || sqrt(square) <= fmax(0.03 * problem->tolerance, 1e-12);
    return POLYMAP_OK;
}

static polymap_status take_start(pm_call *call, const polymap_map *start, const polymap_map *map,
                                 pm_lens_problem *problem)
{
    const pm_lenses *product = start->data;
    if (start->dimension != map->dimension || product->energy != problem->space.energy)
        return pm_fail(call->context, POLYMAP_EINVAL,
                       "the map to start from has %d %s variables, and this one %d %s variables",
                       start->dimension, polymap_variables_name(start->variables), map->dimension,
                       polymap_variables_name(map->variables));
    pm_trial *trial = &problem->start;
    trial->lenses = pm_arena_alloc(&call->scratch, product->count, sizeof *trial->lenses);
    if (!trial->lenses)
        return pm_out_of_memory(call->context);
    const pm_matrix change = pm_matrix_multiply(
        pm_matrix_symplectic_inverse(pm_shears_matrix(&start->frame.out_of, map->dimension)),
        pm_shears_matrix(&map->frame.out_of, map->dimension));
    for (; trial->count < product->count; trial->count++) {
        pm_trial_lens *lens = &trial->lenses[trial->count];
        *lens = pm_trial_of_lens(&problem->space, product, &product->lenses[trial->count], &change);
        lens->place = ((double)trial->count + 0.5) / (double)product->count;
        const double highest = problem->highest_order;
        pm_set_shape(lens, (pm_shape){(int)fmin(lens->shape.order, highest),
                                      (int)fmin(lens->shape.energy_order, highest)});
    }
    if (pm_count_unknowns(&problem->space, trial) > 2 * problem->most_unknowns)
        return pm_fail(call->context, POLYMAP_ELIMIT,
                       "the map to start from has %zu lenses, too many to fit at once to %zu pairs",
                       trial->count, problem->training.count);
    return POLYMAP_OK;
}

static polymap_status refuse(polymap_context *context, const pm_lens_problem *problem,
                             const pm_lens_result *result)
{
    const pm_lens_errors errors = result->errors;
    if (problem->lenses > 0 && result->trial.count != problem->lenses)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "%zu lenses are too many to fit at once to %zu pairs; ask for fewer",
                       problem->lenses, problem->training.count);
    const bool lacks_pairs = result->pairs_fitted == problem->training.count &&
                             problem->training.count < PM_LENS_POINTS / 2;
    return pm_fail(context, POLYMAP_ETOLERANCE,
                   "lenses do not reach the tolerance of %.3g: the nearest product, of %zu lenses, "
                   "has an error of %.3g, and a longitudinal one of %.3g. %sTake a smaller region "
                   "or a larger tolerance. No symplectic map follows a Taylor map more closely "
                   "than its own truncation; a strongly nonlinear ring needs 'compress'",
                   problem->tolerance, result->trial.count, errors.transverse, errors.longitudinal,
                   lacks_pairs ? "More pairs may help. " : "");
}

static polymap_status fit(pm_call *call, const polymap_options *options,
                          const polymap_taylor *model, const pm_framed_pairs *pairs,
                          polymap_map *map)
{
    polymap_context *context = call->context;
    const size_t equations = pairs->training.count * (size_t)(map->dimension - 1);
    pm_lens_problem problem = {
        .space = space_of(map, &pairs->training),
        .training = pairs->training,
        .held_out = pairs->held_out,
        .weights = pairs->error_weights,
        .tolerance =
            options->tolerance > 0 || options->lenses ? options->tolerance : usual_tolerance,
        .lenses = (size_t)options->lenses,
        .most_unknowns = equations / 2 < MOST_UNKNOWNS ? equations / 2 : MOST_UNKNOWNS,
        .highest_order = options->order ? options->order : USUAL_HIGHEST_ORDER,
        .patience = options->start ? 0 : 4,
        .seed = options->seed,
        .span = {0.02, 1}};
    if (pm_has_time(map->dimension))
        weigh_longitudinally(map, &problem);
    PM_TRY(find_symmetry(context, model, map, &problem));
    if (options->start)
        PM_TRY(take_start(call, options->start, map, &problem));
    pm_lens_result result;
    PM_TRY(pm_search_lenses(context, &call->scratch, &problem, &result));
    if (!result.succeeded)
        return refuse(context, &problem, &result);
    map->quality.error = result.errors.transverse;
    const pm_remark longitudinal = {.name = PM_LONGITUDINAL_ERROR,
                                    .rows = 1,
                                    .columns = 1,
                                    .figures = &result.errors.longitudinal};
    if (!pm_store_lenses(&problem.space, &result.trial, map) ||
        (pm_has_time(map->dimension) && !pm_map_add_remark(map, longitudinal)))
        return pm_out_of_memory(context);
    return POLYMAP_OK;
}

polymap_status pm_finish_lenses(pm_call *call, const polymap_options *options,
                                const polymap_taylor *model, const pm_framed_pairs *pairs,
                                polymap_map *made, polymap_map **map)
{
    const polymap_status status = fit(call, options, model, pairs, made);
    if (status == POLYMAP_OK)
        return pm_map_deliver(call->context, made, map);
    polymap_map_free(made);
    return status;
}
