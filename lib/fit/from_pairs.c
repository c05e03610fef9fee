/* A map from tracked pairs alone. */
#include "base/checks.h"
#include "base/options.h"
#include "base/random.h"
#include "fit/kick_fit.h"
#include "fit/linear_part.h"
#include "fit/sample.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

typedef struct {
    const polymap_options *options;
    pm_pairs all; /* finite and canonical, with those held out last */
    size_t held_out, dropped;
    int kept_energy;
    pm_linear_part linear;
} tracking;

static size_t pairs_needed(int dimension, int order, int kept_energy)
{
    /* Two equations for each unknown, after a tenth of the pairs is held out. */
    enum { LEAST = 30 };
    const size_t equations = 2 * pm_unknown_count(dimension, order, kept_energy);
    return LEAST + equations * 10 / 9 / (size_t)(dimension - (kept_energy != PM_NO_ENERGY));
}

/* Those held out are picked at random, since any pattern could match one in the file. */
static polymap_status gather(pm_call *call, int dimension, const double *pairs, size_t count,
                             tracking *data)
{
    const size_t width = (size_t)dimension;
    size_t finite = 0;
    for (size_t i = 0; i < count; i++)
        finite += pm_all_finite(pairs + 2 * i * width, 2 * width);
    data->dropped = count - finite;
    data->held_out = finite / 10;
    if (data->dropped > 0)
        pm_note(call->context, "dropped %zu of the %zu pairs: their particles were lost",
                data->dropped, count);
    if (!pm_pairs_init(&data->all, &call->scratch, dimension, finite))
        return pm_out_of_memory(call->context);
    uint64_t state = 0;
    size_t front = 0;
    size_t back = finite;
    for (const double *pair = pairs; front < back; pair += 2 * width) {
        if (!pm_all_finite(pair, 2 * width))
            continue;
        const bool held = pm_random(&state) % (back - front) < data->held_out - (finite - back);
        const size_t at = (held ? --back : front++) * width;
        memcpy(data->all.before + at, pair, width * sizeof *pair);
        memcpy(data->all.after + at, pair + width, width * sizeof *pair);
        pm_points_from_host(data->options->variables, dimension, data->all.before + at, 1);
        pm_points_from_host(data->options->variables, dimension, data->all.after + at, 1);
    }
    return POLYMAP_OK;
}

static polymap_status choose_order(polymap_context *context, const tracking *data, int *order)
{
    const polymap_options *options = data->options;
    const int dimension = data->all.dimension;
    int possible = POLYMAP_MAX_KICK_ORDER;
    while (possible > 0 && pairs_needed(dimension, possible, data->kept_energy) > data->all.count)
        possible--;
    *order = options->order ? options->order : PM_DEFAULT_ORDER;
    if (options->tolerance > 0 && (!options->order || *order > possible))
        *order = possible > 0 ? possible : 1;
    if (*order <= possible)
        return POLYMAP_OK;
    char otherwise[64] = "";
    if (possible > 0)
        pm_format(otherwise, sizeof otherwise, ", or lower the order to %d", possible);
    const size_t needed = pairs_needed(dimension, *order, data->kept_energy);
    return pm_fail(context, POLYMAP_EINVAL,
                   "too few pairs: order %d needs at least %zu, and does well with %zu, but there "
                   "are %zu (after dropping %zu lost). Track more particles%s",
                   *order, needed, 10 * needed, data->all.count, data->dropped, otherwise);
}

static polymap_status fit_kicks(polymap_context *context, pm_arena *arena, const tracking *data,
                                pm_kick_problem problem, polymap_map *map)
{
    const pm_linear_part *linear = &data->linear;
    const size_t width = (size_t)map->dimension;
    pm_optics optics;
    PM_TRY(
        pm_linear_part_frame(context, linear, &data->all, problem.symmetric, &map->frame, &optics));
    if (!pm_pairs_init(&problem.training, arena, map->dimension, data->all.count))
        return pm_out_of_memory(context);
    memcpy(problem.training.before, data->all.before, data->all.count * width * sizeof(double));
    memcpy(problem.training.after, data->all.after, data->all.count * width * sizeof(double));
    pm_pairs_enter_frame(&problem.training, &map->frame);
    problem.training.count -= data->held_out;
    problem.held_out = (pm_pairs){map->dimension, data->held_out,
                                  problem.training.before + problem.training.count * width,
                                  problem.training.after + problem.training.count * width};
    const pm_matrix to_floquet = pm_matrix_symplectic_inverse(optics.frame);
    double radii[PM_PLANE_ROOM];
    pm_covering_radii(&to_floquet, &optics, map->frame.entrance, data->all.before, data->all.count,
                      width, radii);
    problem.error_weights = pm_error_weights(
        pm_matrix_multiply(to_floquet, pm_shears_matrix(&map->frame.out_of, map->dimension)),
        map->dimension, radii);
    map->optics = optics;
    memcpy(map->orbit, map->frame.entrance, sizeof map->orbit);
    pm_points_to_host(map->variables, map->dimension, map->orbit, 1);
    return pm_find_kicks(context, &problem, map);
}

static polymap_status fit_once(polymap_context *context, const tracking *data, int order,
                               bool symmetric, pm_span span, polymap_map **map)
{
    const pm_kick_problem problem = {.order = order,
                                     .kept_energy = data->kept_energy,
                                     .fits = true,
                                     .symmetric = symmetric,
                                     .energy_spread = true,
                                     .tolerance = data->options->tolerance,
                                     .span = span};
    pm_arena arena = {0};
    polymap_map *made =
        pm_map_new(POLYMAP_METHOD_KICKS, data->all.dimension, data->options->variables);
    const polymap_status status =
        made ? fit_kicks(context, &arena, data, problem, made) : pm_out_of_memory(context);
    pm_arena_release(&arena);
    if (status == POLYMAP_OK)
        return pm_map_deliver(context, made, map);
    polymap_map_free(made);
    return status;
}

/* Mid-plane symmetry halves the cost of tracking. The regression can only suggest it, so the fit
 * that assumes it must do as well as the one that does not. */
static polymap_status attempt(polymap_context *context, const void *job, int order, pm_span span,
                              polymap_map **map)
{
    const tracking *data = job;
    if (!data->linear.looks_symmetric)
        return fit_once(context, data, order, false, span, map);
    polymap_map *symmetric = NULL;
    polymap_map *general = NULL;
    PM_TRY(fit_once(context, data, order, true, pm_subspan(span, 0, 0.3), &symmetric));
    polymap_status status = POLYMAP_OK;
    if (symmetric->quality.error > data->options->tolerance)
        status = fit_once(context, data, order, false, pm_subspan(span, 0.3, 1), &general);
    const bool needs_general = general && 1.1 * general->quality.error < symmetric->quality.error;
    polymap_map_free(needs_general ? symmetric : general);
    if (status == POLYMAP_OK)
        *map = needs_general ? general : symmetric;
    else
        polymap_map_free(symmetric);
    return status;
}

/* A polynomial that need not be symplectic should do no better than kicks of its order. */
static polymap_status judge(polymap_context *context, const tracking *data, const polymap_map *map)
{
    const double error = map->quality.error;
    const double plain = data->linear.residual;
    const double unusable = 0.3;
    if (map->order >= data->linear.degree && error > 30 * plain && data->options->tolerance == 0) {
        if (error > data->options->defect_limit)
            return pm_fail(context, POLYMAP_ESYMPLECTIC,
                           "the pairs are not symplectic: an ordinary polynomial follows them to "
                           "%.2g, but a symplectic one only to %.2g. Give canonical momenta, not "
                           "slopes, with the energy that is conjugate to the time, and track "
                           "without radiation",
                           plain, error);
        if (error > 1e-9)
            pm_note(context,
                    "an ordinary polynomial follows the pairs to %.2g, but this map only to %.2g: "
                    "check that their variables are canonical, or raise the order, or take a "
                    "smaller region",
                    plain, error);
    }
    if (!(error < unusable))
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "no symplectic polynomial follows the pairs (the error is %.2g of the "
                       "region). Check that each row is one particle before and after one turn, "
                       "or take a smaller region",
                       error);
    return POLYMAP_OK;
}

/* The fitted map knows its orbit and optics better than the regression did. */
static void describe(const tracking *data, polymap_map *map)
{
    pm_map_find_optics(map, data->kept_energy);
    double orbit[PM_ROOM];
    memcpy(orbit, map->orbit, sizeof orbit);
    pm_points_from_host(map->variables, map->dimension, orbit, 1);
    const pm_matrix to_floquet = pm_matrix_symplectic_inverse(map->optics.frame);
    double radii[PM_PLANE_ROOM];
    pm_covering_radii(&to_floquet, &map->optics, orbit, data->all.before, data->all.count,
                      (size_t)map->dimension, radii);
    pm_optics_region(&map->optics, map->variables, radii, map->quality.region);
    map->quality.pairs_fitted = (double)(data->all.count - data->held_out);
    map->quality.pairs_held_out = (double)data->held_out;
    map->quality.pairs_dropped = (double)data->dropped;
}

static polymap_status fit(pm_call *call, int dimension, const double *pairs, size_t count,
                          tracking *data, polymap_map **map)
{
    polymap_context *context = call->context;
    const polymap_options *options = data->options;
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_rows(context, pairs, count));
    PM_REQUIRE(context, map);
    if (options->method != POLYMAP_METHOD_KICKS)
        return pm_fail(context, POLYMAP_EINVAL, "only kicks can be fitted to pairs");
    PM_TRY(gather(call, dimension, pairs, count, data));
    data->kept_energy = pm_pairs_kept_energy(&data->all, options->variables);
    int order = 0;
    PM_TRY(choose_order(context, data, &order));
    PM_TRY(pm_find_linear_part(context, &data->all, data->kept_energy, options, &data->linear));
    polymap_map *made = NULL;
    PM_TRY(pm_lowest_order(context, attempt, data, order, options->tolerance, &made));
    const polymap_status status = judge(context, data, made);
    if (status != POLYMAP_OK) {
        polymap_map_free(made);
        return status;
    }
    describe(data, made);
    *map = made;
    return POLYMAP_OK;
}

polymap_status polymap_map_fit(polymap_context *context, int dimension, const double *pairs,
                               size_t count, const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    tracking data = {.options = pm_options_or_defaults(options)};
    return pm_leave(&call, fit(&call, dimension, pairs, count, &data, map));
}
