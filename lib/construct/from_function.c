/* A map from a host's one-turn function: probe it for its optics, sample a region, and fit. */
#include "base/checks.h"
#include "base/options.h"
#include "construct/from_pairs.h"
#include "fit/linear_part.h"
#include "fit/sample.h"
#include "taylor/orbit.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

typedef struct {
    polymap_context *context;
    int dimension;
    polymap_turn_fn turn;
    void *user;
    const polymap_options *options;
} host_function;

/* The rows are canonical, whatever the host's variables. */
static polymap_status call_host(const host_function *host, double *rows, size_t count)
{
    pm_points_to_host(host->options->variables, host->dimension, rows, count);
    const pm_fpenv ours = pm_fpenv_enter();
    const int failure = host->turn(host->user, rows, count);
    pm_fpenv_leave(ours);
    if (failure)
        return pm_fail(host->context, POLYMAP_ECALLBACK, "the one-turn function failed, with %d",
                       failure);
    pm_points_from_host(host->options->variables, host->dimension, rows, count);
    return POLYMAP_OK;
}

/* By central differences, with steps far inside any region. */
static polymap_status linearise(const void *subject, const double *point, double *image,
                                pm_matrix *jacobian)
{
    const host_function *host = subject;
    const int dimension = host->dimension;
    const double step = 1e-5 * host->options->region[0];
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

/* From a step in each coordinate: small enough not to be lost, and large enough to feel any RF. */
static polymap_status find_kept_energy(const host_function *host, const double *point, int *energy)
{
    const int dimension = host->dimension;
    double before[PM_ROOM * PM_ROOM];
    double after[PM_ROOM * PM_ROOM];
    for (int i = 0; i < dimension * dimension; i++)
        after[i] = before[i] = point[i % dimension] +
                               (i / dimension == i % dimension) * 1e-2 * host->options->region[0];
    PM_TRY(call_host(host, after, (size_t)dimension));
    *energy = pm_pairs_kept_energy(&(pm_pairs){dimension, (size_t)dimension, before, after},
                                   host->options->variables);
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
    pm_optics optics = pm_optics_of(matrix, host->dimension, energy);
    /* Without stable motion it is a single pass, and the guess is its reference. */
    if (!isnan(optics.tunes[0])) {
        PM_TRY(pm_close_orbit(host->context, linearise, host,
                              pm_oscillating(host->dimension, energy), orbit));
        PM_TRY(linearise(host, orbit, image, &matrix));
        optics = pm_optics_of(matrix, host->dimension, energy);
    }
    *region = pm_region_of(&optics, options->variables, orbit, options->region);
    probed->matrix = matrix;
    memcpy(probed->entrance, orbit, sizeof orbit);
    memcpy(probed->exit, image, sizeof image);
    return POLYMAP_OK;
}

static polymap_status fit_function(pm_call *call, const host_function *host, const double *guess,
                                   size_t count, polymap_map **map)
{
    enum { BATCH = 1024 };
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
    PM_TRY(pm_fitted_kind(context, options, &kind));
    pm_region region;
    pm_affine probed;
    PM_TRY(probe(host, guess, &region, &probed));
    if (count == 0)
        count = kind->points_wanted(options, host->dimension, region.kept_energy);
    const size_t width = (size_t)host->dimension;
    pm_pairs tracked;
    double *pairs = pm_arena_alloc(&call->scratch, count, 2 * width * sizeof *pairs);
    if (!pairs || !pm_pairs_init(&tracked, &call->scratch, host->dimension, count))
        return pm_out_of_memory(context);
    pm_region_sample(&region, options->seed, tracked.before, count);
    memcpy(tracked.after, tracked.before, count * width * sizeof *pairs);
    for (size_t first = 0; first < count; first += BATCH) {
        PM_TRY(pm_progress(context, 0));
        PM_TRY(call_host(host, tracked.after + first * width,
                         count - first < BATCH ? count - first : BATCH));
    }
    for (size_t i = 0; i < 2 * count; i++) {
        memcpy(pairs + i * width, (i % 2 ? tracked.after : tracked.before) + i / 2 * width,
               width * sizeof *pairs);
    }
    pm_points_to_host(options->variables, host->dimension, pairs, 2 * count);
    return pm_fit_pairs(call, host->dimension, pairs, count, options, &probed, map);
}

polymap_status polymap_map_fit_function(polymap_context *context, int dimension,
                                        polymap_turn_fn turn, void *user, const double *orbit_guess,
                                        size_t count, const polymap_options *options,
                                        polymap_map **map)
{
    pm_call call = pm_enter(context);
    const host_function host = {context, dimension, turn, user, pm_options_or_defaults(options)};
    return pm_leave(&call, fit_function(&call, &host, orbit_guess, count, map));
}
