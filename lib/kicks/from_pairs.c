/* Kicks from tracked pairs alone. */
#include "fit/tracking.h"
#include "kicks/kicks.h"
#include "kicks/lowest_order.h"
#include "kicks/search.h"
#include "map/deliver.h"

typedef struct {
    const pm_tracking *data;
    pm_linear_part linear;
} fit_job;

static size_t pairs_needed(int dimension, int knobs, int order, int kept_energy)
{
    /* Two equations for each unknown, after a tenth of the pairs is held out. */
    enum { LEAST = 30 };
    const size_t equations = 2 * pm_unknown_count(dimension, knobs, order, kept_energy);
    return LEAST + equations * 10 / 9 / (size_t)(dimension - (kept_energy != PM_NO_ENERGY));
}

/* The time of a fit rises as the cube of its unknowns. */
static int usual_order(int dimension, int knobs, int kept_energy)
{
    enum { MOST_UNKNOWNS = 8192 };
    int order = PM_DEFAULT_ORDER;
    while (order > pm_highest_kick_order(dimension + knobs) ||
           pm_unknown_count(dimension, knobs, order, kept_energy) > MOST_UNKNOWNS)
        order--;
    return order;
}

static polymap_status choose_order(polymap_context *context, const pm_tracking *data, int *order)
{
    const polymap_options *options = data->options;
    const int dimension = data->all.dimension;
    const int knobs = options->knobs.count;
    int possible = pm_highest_kick_order(dimension + knobs);
    while (possible > 0 &&
           pairs_needed(dimension, knobs, possible, data->kept_energy) > data->all.count)
        possible--;
    *order = options->order ? options->order : usual_order(dimension, knobs, data->kept_energy);
    if (options->tolerance > 0 && (!options->order || *order > possible))
        *order = possible > 0 ? possible : 1;
    if (*order <= possible)
        return POLYMAP_OK;
    char otherwise[64] = "";
    if (possible > 0)
        pm_format(otherwise, sizeof otherwise, ", or lower the order to %d", possible);
    const size_t needed = pairs_needed(dimension, knobs, *order, data->kept_energy);
    return pm_fail(context, POLYMAP_EINVAL,
                   "too few pairs: order %d needs at least %zu, and does well with %zu, but there "
                   "are %zu (after dropping %zu lost). Track more particles%s",
                   *order, needed, 10 * needed, data->all.count, data->dropped, otherwise);
}

static polymap_status fit_kicks(polymap_context *context, pm_arena *arena, const fit_job *job,
                                pm_kick_problem problem, polymap_map *map)
{
    pm_framed_pairs pairs;
    PM_TRY(pm_start_fitted_map(context, arena, job->data, &job->linear, problem.symmetric, map,
                               &pairs));
    problem.training = pairs.training;
    problem.held_out = pairs.held_out;
    problem.error_weights = pairs.error_weights;
    return pm_find_kicks(context, &problem, map);
}

static polymap_status fit_once(polymap_context *context, const fit_job *job, int order,
                               bool symmetric, pm_span span, polymap_map **map)
{
    const pm_tracking *data = job->data;
    const pm_kick_problem problem = {.order = order,
                                     .kept_energy = data->kept_energy,
                                     .fitted_knobs = data->options->knobs.count,
                                     .fits = true,
                                     .symmetric = symmetric,
                                     .energy_spread = true,
                                     .tolerance = data->options->tolerance,
                                     .span = span};
    pm_arena arena = {0};
    polymap_map *made = pm_map_new(problem.fitted_knobs ? &pm_knob_kicks_kind : &pm_kicks_kind,
                                   data->all.dimension, data->options->variables);
    if (made)
        made->knobs = data->options->knobs;
    const polymap_status status =
        made ? fit_kicks(context, &arena, job, problem, made) : pm_out_of_memory(context);
    pm_arena_release(&arena);
    if (status == POLYMAP_OK)
        return pm_map_deliver(context, made, map);
    polymap_map_free(made);
    return status;
}

/* Mid-plane symmetry halves the cost of tracking. The regression can only suggest it, so the fit
 * that assumes it must do as well as the one that does not. */
static polymap_status attempt(polymap_context *context, const void *subject, int order,
                              pm_span span, polymap_map **map)
{
    const fit_job *job = subject;
    if (!job->linear.looks_symmetric)
        return fit_once(context, job, order, false, span, map);
    polymap_map *symmetric = NULL;
    polymap_map *general = NULL;
    PM_TRY(fit_once(context, job, order, true, pm_subspan(span, 0, 0.3), &symmetric));
    polymap_status status = POLYMAP_OK;
    if (symmetric->quality.error > job->data->options->tolerance)
        status = fit_once(context, job, order, false, pm_subspan(span, 0.3, 1), &general);
    const bool needs_general = general && 1.1 * general->quality.error < symmetric->quality.error;
    polymap_map_free(needs_general ? symmetric : general);
    if (status == POLYMAP_OK)
        *map = needs_general ? general : symmetric;
    else
        polymap_map_free(symmetric);
    return status;
}

/* A polynomial that need not be symplectic should do little better than kicks of its order. Whether
 * the pairs are to blame is for fit/diagnose.c to show. */
static polymap_status judge(polymap_context *context, const fit_job *job, const polymap_map *map)
{
    const polymap_options *options = job->data->options;
    const double error = map->quality.error;
    const double plain = job->linear.residual;
    if (map->order < job->linear.degree || error <= 30 * plain || options->tolerance > 0)
        return POLYMAP_OK;
    if (!(error <= options->defect_limit))
        return pm_fail(
            context, POLYMAP_ENUMERIC,
            "the fit failed: an ordinary polynomial follows the pairs to %.2g, but kicks "
            "of order %d only to %.2g. The map is too nonlinear for them: take a smaller "
            "region, another order or lenses, or cut the line into several maps",
            plain, map->order, error);
    if (error > 1e-9)
        pm_note(context,
                "an ordinary polynomial follows the pairs to %.2g, but this map only to %.2g",
                plain, error);
    return POLYMAP_OK;
}

polymap_status pm_kicks_from_pairs(pm_call *call, const pm_tracking *tracking, polymap_map **map)
{
    polymap_context *context = call->context;
    const polymap_options *options = tracking->options;
    int order = 0;
    PM_TRY(choose_order(context, tracking, &order));
    /* Kicks have linear terms of their own, and start best from the pairs' average matrix. */
    fit_job job = {.data = tracking};
    PM_TRY(
        pm_find_linear_part(context, &tracking->all, tracking->kept_energy, options, &job.linear));
    polymap_map *made = NULL;
    PM_TRY(pm_lowest_order(context, attempt, &job, order, options->tolerance, &made));
    const polymap_status status = judge(context, &job, made);
    if (status == POLYMAP_OK)
        *map = made;
    else
        polymap_map_free(made);
    return status;
}

size_t pm_kicks_points_wanted(const polymap_options *options, int dimension, int kept_energy)
{
    enum { POINTS_PER_UNKNOWN = 6, LEAST_POINTS = 2000 };
    const int knobs = options->knobs.count;
    const int order = options->order ? options->order : usual_order(dimension, knobs, kept_energy);
    return LEAST_POINTS +
           POINTS_PER_UNKNOWN * pm_unknown_count(dimension, knobs, order, kept_energy);
}
