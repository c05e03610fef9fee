#include "fit/sample.h"

#include "base/checks.h"
#include "base/options.h"
#include "base/random.h"
#include "map/motion.h"

#include <math.h>
#include <string.h>

void pm_spread_point(size_t index, int64_t seed, int dimension, double *point)
{
    static const size_t primes[PM_ROOM] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    uint64_t state = (uint64_t)seed;
    for (int k = 0; k < dimension; k++) {
        double value = pm_random_fraction(&state);
        double place = 1;
        for (size_t rest = index; rest > 0; rest /= primes[k]) {
            place /= (double)primes[k];
            value += place * (double)(rest % primes[k]);
        }
        point[k] = value - floor(value);
    }
}

pm_region pm_region_of(const pm_optics *optics, polymap_variables variables, const double *orbit,
                       const double *sizes)
{
    pm_region region = {optics->dimension, optics->kept_energy, {0}, optics->frame, {0}};
    memcpy(region.orbit, orbit, (size_t)optics->dimension * sizeof *orbit);
    pm_optics_radii(optics, variables, sizes, region.radii);
    return region;
}

static double root(double value, int n)
{
    return n == 2 ? sqrt(value) : pow(value, 1.0 / n);
}

/* In a ball, the sum of the first n planes' actions, as a share of the most that it can be, is the
 * nth root of a uniform number. */
static void share_actions(const double *cube, int planes, double *actions)
{
    actions[0] = root(cube[0], planes);
    for (int plane = planes - 1; plane > 0; plane--) {
        const double kept = root(cube[2 * plane], plane);
        actions[plane] = actions[0] * (1 - kept);
        actions[0] *= kept;
    }
}

void pm_region_sample(const pm_region *region, int64_t seed, double *rows, size_t count)
{
    const int dimension = region->dimension;
    for (size_t i = 0; i < count; i++, rows += dimension) {
        double cube[PM_ROOM] = {0};
        pm_spread_point(i, seed, dimension, cube);
        double actions[PM_PLANE_ROOM] = {[PM_LONGITUDINAL_PLANE] = cube[PM_LONGITUDINAL]};
        share_actions(cube, pm_transverse(dimension) / 2, actions);
        double u[PM_ROOM] = {0};
        for (int q = 0; q < dimension; q += 2) {
            const double amplitude =
                region->radii[pm_size_for(dimension, q)] * sqrt(actions[q / 2]);
            u[q] = amplitude * cos(2 * PM_PI * cube[q + 1]);
            u[q + 1] = amplitude * sin(2 * PM_PI * cube[q + 1]);
        }
        if (region->kept_energy != PM_NO_ENERGY) {
            u[region->kept_energy] =
                region->radii[PM_LONGITUDINAL_PLANE] * (2 * cube[PM_LONGITUDINAL] - 1);
            u[pm_conjugate(region->kept_energy)] = 0;
        }
        pm_matrix_apply(&region->frame, dimension, u, rows);
        pm_series_add((size_t)dimension, 1, region->orbit, rows);
    }
}

polymap_status pm_check_rows(polymap_context *context, const double *rows, size_t count)
{
    if (count > 0 && !rows)
        return pm_fail(context, POLYMAP_EINVAL, "the array of %zu rows is NULL", count);
    if (count > PTRDIFF_MAX / (sizeof *rows * 2 * PM_ROOM))
        return pm_fail(context, POLYMAP_EINVAL, "no array has %zu rows", count);
    return POLYMAP_OK;
}

static polymap_status sample_map(polymap_context *context, const polymap_map *map,
                                 const polymap_options *options, double *rows, size_t count)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_rows(context, rows, count));
    const double *sizes = options->has_region ? options->region : map->quality.region;
    if (isnan(sizes[0]))
        return pm_fail(context, POLYMAP_EINVAL, "the map has no region of its own, so give one");
    pm_region region = pm_region_of(&map->optics, map->variables, map->orbit, sizes);
    region.frame = pm_map_floquet(map);
    pm_region_sample(&region, options->seed, rows, count);
    return POLYMAP_OK;
}

polymap_status polymap_sample_map(polymap_context *context, const polymap_map *map,
                                  const polymap_options *options, double *rows, size_t count)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, sample_map(context, map, pm_options_or_defaults(options), rows, count));
}

static polymap_status sample_twiss(polymap_context *context, const double *twiss,
                                   const double *orbit, const polymap_options *options,
                                   double *rows, size_t count)
{
    enum {
        BETA_X,
        ALPHA_X,
        BETA_Y,
        ALPHA_Y,
        DISPERSION,
        TIME_RATIO = DISPERSION + PM_TRANSVERSE,
        VALUES
    };
    PM_REQUIRE(context, twiss);
    PM_TRY(pm_check_rows(context, rows, count));
    PM_TRY(pm_check_finite(context, "the Twiss values", twiss, VALUES));
    PM_TRY(pm_check_finite(context, "the orbit", orbit, PM_RING_DIMENSION));
    if (twiss[BETA_X] <= 0 || twiss[BETA_Y] <= 0 || twiss[TIME_RATIO] < 0)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the beta functions must be positive, and the ratio of time to energy 0 "
                       "or more");
    if (!options->has_region)
        return pm_fail(context, POLYMAP_EINVAL, "sampling from Twiss values needs a region");
    const int energy = polymap_variables_energy(options->variables);
    const double ratio = twiss[TIME_RATIO];
    pm_optics optics = {PM_RING_DIMENSION,
                        ratio > 0 ? PM_NO_ENERGY : energy,
                        pm_matrix_identity(PM_RING_DIMENSION),
                        {0}};
    pm_set_twiss(&optics.frame, 0, twiss[BETA_X], twiss[ALPHA_X]);
    pm_set_twiss(&optics.frame, 1, twiss[BETA_Y], twiss[ALPHA_Y]);
    if (ratio > 0)
        pm_set_twiss(&optics.frame, PM_LONGITUDINAL_PLANE,
                     energy == PM_LONGITUDINAL ? 1 / ratio : ratio, 0);
    optics.frame =
        pm_matrix_multiply(pm_dispersion_matrix(twiss + DISPERSION, energy), optics.frame);
    const pm_region region = pm_region_of(&optics, options->variables, orbit, options->region);
    pm_region_sample(&region, options->seed, rows, count);
    return POLYMAP_OK;
}

static const double origin[PM_ROOM] = {0};

polymap_status polymap_sample_twiss(polymap_context *context, const double *twiss,
                                    const double *orbit, const polymap_options *options,
                                    double *rows, size_t count)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, sample_twiss(context, twiss, orbit ? orbit : origin,
                                        pm_options_or_defaults(options), rows, count));
}

static polymap_status sample_box(polymap_context *context, int dimension, const double *half_widths,
                                 const double *centre, int64_t seed, double *rows, size_t count)
{
    PM_TRY(pm_check_dimension(context, dimension));
    PM_REQUIRE(context, half_widths);
    PM_TRY(pm_check_rows(context, rows, count));
    PM_TRY(pm_check_finite(context, "the half-widths", half_widths, (size_t)dimension));
    PM_TRY(pm_check_finite(context, "the centre", centre, (size_t)dimension));
    for (int k = 0; k < dimension; k++)
        if (half_widths[k] < 0)
            return pm_fail(context, POLYMAP_EINVAL, "a half-width is negative: %g", half_widths[k]);
    for (size_t i = 0; i < count; i++) {
        double cube[PM_ROOM] = {0};
        pm_spread_point(i, seed, dimension, cube);
        for (int k = 0; k < dimension; k++)
            *rows++ = centre[k] + half_widths[k] * (2 * cube[k] - 1);
    }
    return POLYMAP_OK;
}

polymap_status polymap_sample_box(polymap_context *context, int dimension,
                                  const double *half_widths, const double *centre,
                                  const polymap_options *options, double *rows, size_t count)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, sample_box(context, dimension, half_widths, centre ? centre : origin,
                                      pm_options_or_defaults(options)->seed, rows, count));
}
