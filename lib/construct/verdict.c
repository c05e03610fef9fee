#include "construct/verdict.h"

#include "map/motion.h"

#include <math.h>

/* As shares of the region's radius, in one turn. Maps of order 3 for real rings reach 3e-3. */
static const double doubtful_error = 1e-2;
static const double useless_error = 0.3;

/* The plane's radius is not let vanish with the energy spread. */
static polymap_status measure_longitudinally(polymap_context *context, const polymap_map *map,
                                             const double *pairs, size_t count, double *error)
{
    *error = 0;
    if (!pm_has_rf(map->dimension, map->optics.kept_energy))
        return POLYMAP_OK;
    double radii[PM_PLANE_ROOM];
    pm_optics_radii(&map->optics, map->variables, map->quality.region, radii);
    const double radius = fmax(radii[PM_LONGITUDINAL_PLANE], sqrt(radii[0] * radii[1]));
    const pm_matrix to_floquet = pm_map_floquet_inverse(map);
    double weights[2 * PM_RING_DIMENSION];
    for (int i = 0; i < 2 * PM_RING_DIMENSION; i++)
        weights[i] =
            to_floquet.at[PM_LONGITUDINAL + i / PM_RING_DIMENSION][i % PM_RING_DIMENSION] / radius;
    const polymap_status status =
        polymap_map_compare(NULL, map, pairs, count, weights, 2, error, NULL, NULL);
    if (status != POLYMAP_OK)
        *error = INFINITY;
    return status == POLYMAP_ENOMEM ? pm_out_of_memory(context) : POLYMAP_OK;
}

polymap_status pm_judge_error(polymap_context *context, const polymap_options *options,
                              const polymap_map *map, const double *pairs, size_t count)
{
    double longitudinal = 0;
    PM_TRY(measure_longitudinally(context, map, pairs, count, &longitudinal));
    const bool is_longitudinal = longitudinal > map->quality.error;
    const double error = is_longitudinal ? longitudinal : map->quality.error;
    const char *plane = is_longitudinal ? "longitudinal " : "";
    const char *advice = is_longitudinal ? "Take a smaller DELTA, or chain a map without RF and an "
                                           "exact RF kick"
                                         : "Take a smaller region, or another order";
    if (error <= fmax(doubtful_error, options->tolerance))
        return POLYMAP_OK;
    if (!(error < useless_error))
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the map would be useless: its %serror in one turn is %.2g times the "
                       "region's radius. %s",
                       plane, error, advice);
    pm_note(context,
            "the map is doubtful: its %serror in one turn is %.2g of the region's radius, so it "
            "holds for a few turns at most. %s",
            plane, error, advice);
    return POLYMAP_OK;
}

polymap_status pm_blame_region(polymap_context *context, polymap_status status,
                               const polymap_options *options, polymap_variables variables)
{
    const double metre = polymap_variables_metre(variables);
    const double *region = options->region;
    const bool is_large = fmax(fmax(region[0], region[1]), region[2]) >= 0.1 * metre;
    if (!context || !options->has_region ||
        !(status == POLYMAP_ENUMERIC || (status == POLYMAP_ETOLERANCE && is_large)))
        return status;
    return pm_fail(context, status,
                   "%.700s. The region is %g,%g,%g: is it in the right units? X and Y are in %s, "
                   "not in sigma%s, and DELTA is %s",
                   context->message, region[0], region[1], region[2], metre == 1 ? "metres" : "mm",
                   metre == 1 ? " or mm" : "",
                   metre == 1 ? "a fraction, not a percentage" : "in thousandths");
}
