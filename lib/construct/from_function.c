/* A map from a host's one-turn function: probe it for its optics, sample a region, and fit. */
#include "base/checks.h"
#include "base/options.h"
#include "base/variables.h"
#include "construct/from_pairs.h"
#include "construct/verdict.h"
#include "fit/linear_part.h"
#include "fit/sample.h"
#include "lie/stable_orbit.h"
#include "lie/symplectic.h"
#include "taylor/slopes.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    polymap_context *context;
    int dimension;
    polymap_turn_fn turn;
    void *user;
    const polymap_options *options;
    double step;      /* of the differences; far inside any region */
    bool is_sampling; /* otherwise the knobs are at their centres */
    size_t first_point;
} host_function;

/* A host may have one setting at a time, so runs of points share theirs. */
static void choose_setting(const polymap_options *options, size_t point, double *values)
{
    enum { RUN = 32 };
    const pm_knobs *knobs = &options->knobs;
    pm_spread_point(point / RUN, ~options->seed, knobs->count, values);
    for (int k = 0; k < knobs->count; k++)
        values[k] = knobs->at[k].centre + knobs->at[k].half_width * sin(PM_PI * (values[k] - 0.5));
}

/* The rows are canonical, whatever the host's variables. */
static polymap_status call_host(const void *subject, double *rows, size_t count)
{
    const host_function *host = subject;
    const pm_knobs *knobs = &host->options->knobs;
    const size_t width = (size_t)host->dimension, wider = width + (size_t)knobs->count;
    pm_points_to_host(host->options->variables, host->dimension, rows, count);
    pm_arena scratch = {0};
    double *given = knobs->count > 0 ? pm_doubles(&scratch, count * wider) : rows;
    if (!given)
        return pm_out_of_memory(host->context);
    for (size_t i = 0; given != rows && i < count; i++) {
        double *values = given + i * wider + width;
        memcpy(given + i * wider, rows + i * width, width * sizeof *rows);
        for (int k = 0; k < knobs->count; k++)
            values[k] = knobs->at[k].centre;
        if (host->is_sampling)
            choose_setting(host->options, host->first_point + i, values);
    }
    const pm_fpenv ours = pm_fpenv_enter();
    const int failure = host->turn(host->user, given, count);
    pm_fpenv_leave(ours);
    for (size_t i = 0; given != rows && i < count; i++)
        memcpy(rows + i * width, given + i * wider, width * sizeof *rows);
    pm_arena_release(&scratch);
    if (failure)
        return pm_fail(host->context, POLYMAP_ECALLBACK, "the one-turn function failed, with %d",
                       failure);
    pm_points_from_host(host->options->variables, host->dimension, rows, count);
    return POLYMAP_OK;
}

/* By central differences. */
static polymap_status linearise(const void *subject, const double *point, double *image,
                                pm_matrix *jacobian)
{
    const host_function *host = subject;
    const int dimension = host->dimension;
    const double step = host->step;
    double rows[(2 * PM_ROOM + 1) * PM_ROOM];
    for (int i = 0; i <= 2 * dimension; i++)
        for (int k = 0; k < dimension; k++)
            rows[i * dimension + k] = point[k] + (i / 2 != k ? 0 : i % 2 ? -step : step);
    PM_TRY(call_host(host, rows, 2 * (size_t)dimension + 1));
    for (int k = 0; k < dimension; k++) {
        image[k] = rows[2 * dimension * dimension + k];
        for (int j = 0; j < dimension; j++)
            jacobian->at[k][j] =
                (rows[2 * j * dimension + k] - rows[(2 * j + 1) * dimension + k]) / (2 * step);
    }
    return POLYMAP_OK;
}

/* Tracks up to PM_ROOM points again. Threads in the host may change the last bits. */
static polymap_status check_repeats(const host_function *host, pm_pairs tracked)
{
    const size_t numbers = tracked.count * (size_t)host->dimension;
    double again[PM_ROOM * PM_ROOM];
    memcpy(again, tracked.before, numbers * sizeof *again);
    PM_TRY(call_host(host, again, tracked.count));
    for (size_t i = 0; i < numbers; i++) {
        const double first = tracked.after[i];
        const double rounding =
            1e-5 * host->step + 100 * DBL_EPSILON * fmax(fabs(first), fabs(tracked.before[i]));
        if ((isfinite(first) || isfinite(again[i])) && !(fabs(again[i] - first) <= rounding))
            return pm_fail(host->context, POLYMAP_EINVAL,
                           "the one-turn function differs from turn to turn: the same particle "
                           "came back with %s changed by %.2g. A map is the same on every turn, so "
                           "switch off exciters, ramps and noise, put the RF on its harmonic, or "
                           "keep such elements as callbacks in a chain",
                           pm_coordinate_in(host->options->variables, host->dimension,
                                            (int)(i % (size_t)host->dimension)),
                           again[i] - first);
    }
    return POLYMAP_OK;
}

/* From a step in each coordinate: small enough not to be lost, and large enough to feel any RF. The
 * same steps show at once whether turns differ, which would confuse all that follows. */
static polymap_status find_kept_energy(const host_function *host, const double *point, int *energy)
{
    const int dimension = host->dimension;
    double before[PM_ROOM * PM_ROOM] = {0};
    double after[PM_ROOM * PM_ROOM] = {0};
    const pm_pairs steps = {dimension, (size_t)dimension, before, after, NULL};
    for (int i = 0; i < dimension * dimension; i++)
        after[i] = before[i] =
            point[i % dimension] + (i / dimension == i % dimension) * 1e3 * host->step;
    PM_TRY(call_host(host, after, steps.count));
    PM_TRY(check_repeats(host, steps));
    PM_TRY(check_repeats(host, steps));
    *energy = pm_pairs_kept_energy(&steps, host->options->variables);
    return POLYMAP_OK;
}

/* Differences with a longer step tell how good the matrix is. */
static polymap_status judge_matrix(const host_function *host, const double *point, pm_matrix matrix,
                                   int energy, double *explained)
{
    const double too_rough = 1e-2;
    host_function coarse = *host;
    coarse.step *= 3.7;
    pm_matrix errors = pm_matrix_zero(host->dimension);
    PM_TRY(linearise(&coarse, point, (double[PM_ROOM]){0}, &errors));
    for (int i = 0; i < host->dimension; i++)
        for (int j = 0; j < host->dimension; j++)
            errors.at[i][j] = 3 * fabs(errors.at[i][j] - matrix.at[i][j]) + 1e-9;
    *explained = fmax(1e-8, pm_defect_of_errors(matrix, energy, errors));
    if (*explained > too_rough || isinf(pm_largest_entry(&errors)))
        return POLYMAP_OK;
    return pm_repair_matrix(host->context, "the one-turn function is", host->dimension, energy,
                            fmax(host->options->defect_limit, *explained), &matrix, &(double){0});
}

/* Without stable motion the function is a single pass, and the guess stays as its reference. */
static polymap_status close_orbit(const host_function *host, bool is_stable, int energy,
                                  double *orbit)
{
    const polymap_variables variables = host->options->variables;
    const pm_ring ring = {
        .subject = host,
        .linearise = linearise,
        .turn = call_host,
        .dimension = host->dimension,
        .kept_energy = energy,
        .variables = variables,
        .reach = is_stable ? INFINITY : PM_FARTHEST_ORBIT * polymap_variables_metre(variables)};
    bool found = false;
    PM_TRY(pm_find_stable_orbit(&ring, orbit, &found));
    if (is_stable && !found)
        return pm_fail(host->context, POLYMAP_ENUMERIC,
                       "found no closed orbit: a tune may be an integer, the RF may not make up "
                       "for the slip, or the search began too far away");
    return POLYMAP_OK;
}

static polymap_status probe(const host_function *host, const double *guess, pm_region *region,
                            pm_affine *probed)
{
    const polymap_options *options = host->options;
    double orbit[PM_ROOM] = {0};
    double image[PM_ROOM] = {0};
    for (int k = 0; guess && k < host->dimension; k++)
        orbit[k] = guess[k];
    PM_TRY(
        pm_check_finite(host->context, "the guess at the orbit", orbit, (size_t)host->dimension));
    pm_points_from_host(options->variables, host->dimension, orbit, 1);
    pm_matrix matrix = pm_matrix_identity(host->dimension);
    PM_TRY(linearise(host, orbit, image, &matrix));
    if (!pm_all_finite(image, (size_t)host->dimension))
        return pm_fail(host->context, POLYMAP_ENUMERIC,
                       "the particle at the guess for the closed orbit is lost; give a better one");
    int energy = PM_NO_ENERGY;
    PM_TRY(find_kept_energy(host, orbit, &energy));
    double explained = 0;
    PM_TRY(judge_matrix(host, orbit, matrix, energy, &explained));
    pm_optics optics = pm_optics_of(matrix, host->dimension, energy);
    PM_TRY(close_orbit(host, !isnan(optics.tunes[0]), energy, orbit));
    PM_TRY(linearise(host, orbit, image, &matrix));
    PM_TRY(judge_matrix(host, orbit, matrix, energy, &explained));
    pm_note_repair(host->context, matrix, energy, explained);
    optics = pm_optics_of(matrix, host->dimension, energy);
    *region = pm_region_of(&optics, options->variables, orbit, options->region);
    probed->matrix = matrix;
    memcpy(probed->entrance, orbit, sizeof orbit);
    memcpy(probed->exit, image, sizeof image);
    return POLYMAP_OK;
}

static polymap_status explain_failure(const host_function *host, const pm_pairs *tracked,
                                      polymap_status status)
{
    const size_t width = (size_t)host->dimension;
    size_t lost = 0;
    for (size_t i = 0; i < tracked->count; i++)
        lost += !pm_all_finite(tracked->after + i * width, width);
    const bool too_few_are_left = status == POLYMAP_EINVAL && lost > tracked->count / 4;
    if (host->context && lost > 0 &&
        (too_few_are_left || status == POLYMAP_ENUMERIC || status == POLYMAP_ETOLERANCE))
        status = pm_fail(host->context, status,
                         "the region reaches past the aperture: %zu of its %zu particles were lost "
                         "in one turn, and %.600s",
                         lost, tracked->count,
                         too_few_are_left ? "too few are left to fit" : host->context->message);
    return pm_blame_region(host->context, too_few_are_left ? POLYMAP_ENUMERIC : status,
                           host->options, host->options->variables);
}

static polymap_status fit_function(pm_call *call, const host_function *host, const double *guess,
                                   size_t count, polymap_map **map)
{
    enum { BATCH = 1024, REPEATED = 6 };
    polymap_context *context = call->context;
    const polymap_options *options = host->options;
    PM_TRY(pm_check_dimension(context, host->dimension));
    if (!host->turn)
        return pm_fail(context, POLYMAP_EINVAL, "the argument 'turn' is NULL");
    PM_REQUIRE(context, map);
    if (!options->has_region || (pm_has_time(host->dimension) && options->region[2] == 0))
        return pm_fail(context, POLYMAP_EINVAL,
                       "fitting a function needs a region, with a DELTA above 0 in six variables");
    const pm_kind *kind = NULL;
    PM_TRY(pm_fitted_kind(context, options, host->dimension, &kind));
    pm_region region;
    pm_affine probed;
    PM_TRY(probe(host, guess, &region, &probed));
    if (count == 0)
        count = kind->points_wanted(options, host->dimension, region.kept_energy);
    const size_t width = (size_t)host->dimension;
    const size_t row = 2 * width + (size_t)options->knobs.count;
    pm_pairs tracked;
    double *pairs = pm_arena_alloc(&call->scratch, count, row * sizeof *pairs);
    if (!pairs || !pm_pairs_init(&tracked, &call->scratch, host->dimension, count))
        return pm_out_of_memory(context);
    pm_region_sample(&region, options->seed, tracked.before, count);
    memcpy(tracked.after, tracked.before, count * width * sizeof *pairs);
    host_function sampling = *host;
    sampling.is_sampling = true;
    for (size_t first = 0; first < count; first += BATCH) {
        PM_TRY(pm_progress(context, 0));
        sampling.first_point = first;
        PM_TRY(call_host(&sampling, tracked.after + first * width,
                         count - first < BATCH ? count - first : BATCH));
    }
    sampling.first_point = 0;
    PM_TRY(check_repeats(&sampling, (pm_pairs){host->dimension, count < REPEATED ? count : REPEATED,
                                               tracked.before, tracked.after, NULL}));
    for (size_t i = 0; i < count; i++) {
        memcpy(pairs + i * row, tracked.before + i * width, width * sizeof *pairs);
        memcpy(pairs + i * row + width, tracked.after + i * width, width * sizeof *pairs);
        pm_points_to_host(options->variables, host->dimension, pairs + i * row, 2);
        choose_setting(options, i, pairs + i * row + 2 * width);
    }
    const polymap_status status =
        pm_fit_pairs(call, host->dimension, pairs, count, options, &probed, map);
    return status == POLYMAP_OK ? status : explain_failure(host, &tracked, status);
}

polymap_status polymap_map_fit_function(polymap_context *context, int dimension,
                                        polymap_turn_fn turn, void *user, const double *orbit_guess,
                                        size_t count, const polymap_options *options,
                                        polymap_map **map)
{
    pm_call call = pm_enter(context);
    options = pm_options_or_defaults(options);
    /* The probe must survive a region in the wrong units, so that the failure can name it. */
    const double size =
        fmin(options->region[0], 0.05 * polymap_variables_metre(options->variables));
    const host_function host = {context, dimension, turn, user, options, 1e-5 * size, false, 0};
    return pm_leave(&call, fit_function(&call, &host, orbit_guess, count, map));
}
