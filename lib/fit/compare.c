#include "base/checks.h"
#include "fit/pairs.h"
#include "fit/sample.h"
#include "map/motion.h"

#include <math.h>
#include <string.h>

static polymap_status choose_weights(polymap_context *context, const polymap_map *map,
                                     const double *pairs, size_t count, const double *given,
                                     int rows, pm_matrix *weights)
{
    const int dimension = map->dimension;
    if (given) {
        PM_TRY(pm_check_range(context, "the rows of the weights", rows, 1,
                              dimension > PM_RING_DIMENSION ? dimension : PM_RING_DIMENSION));
        PM_TRY(pm_check_finite(context, "the weights", given, (size_t)rows * (size_t)dimension));
        weights->dimension = rows;
        for (int i = 0; i < rows * dimension; i++)
            weights->at[i / dimension][i % dimension] = given[i];
        return POLYMAP_OK;
    }
    const pm_matrix to_floquet = pm_map_floquet_inverse(map);
    double radii[PM_PLANE_ROOM];
    if (isnan(map->quality.region[0]))
        pm_covering_radii(&to_floquet, &map->optics, map->orbit, pairs, count,
                          2 * (size_t)dimension, radii);
    else
        pm_optics_radii(&map->optics, map->variables, map->quality.region, radii);
    *weights = pm_error_weights(to_floquet, dimension, radii);
    return POLYMAP_OK;
}

/* Infinite where the map itself has overflowed. */
static double distance(const pm_matrix *weights, size_t dimension, const double *a, const double *b)
{
    double difference[PM_ROOM] = {0};
    for (size_t k = 0; k < dimension; k++)
        difference[k] = a[k] - b[k];
    double square = 0;
    for (int i = 0; i < weights->dimension; i++) {
        const double weighted = pm_series_dot(dimension, weights->at[i], difference);
        square += weighted * weighted;
    }
    return isnan(square) ? INFINITY : sqrt(square);
}

static polymap_status compare(pm_call *call, const polymap_map *map, const double *pairs,
                              size_t count, const double *given, int weight_rows, double *rms,
                              double *errors, double *amplitudes)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, rms);
    PM_TRY(pm_check_rows(context, pairs, count));
    const size_t dimension = (size_t)map->dimension;
    pm_matrix weights = {0};
    PM_TRY(choose_weights(context, map, pairs, count, given, weight_rows, &weights));
    double *images = pm_doubles(&call->scratch, count * dimension);
    if (!images)
        return pm_out_of_memory(context);
    size_t finite = 0;
    for (size_t i = 0; i < count; i++) {
        memcpy(images + i * dimension, pairs + 2 * i * dimension, dimension * sizeof *images);
        finite += pm_all_finite(pairs + 2 * i * dimension, 2 * dimension);
    }
    if (finite == 0)
        return pm_fail(context, POLYMAP_EINVAL, "there are no finite pairs to compare with");
    if (finite < count)
        pm_note(context, "left out %zu of the %zu pairs, which are not finite", count - finite,
                count);
    PM_TRY(polymap_map_apply(context, map, POLYMAP_FORWARD, images, count, map->dimension, 1));
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const double *pair = pairs + 2 * i * dimension;
        const bool counts = pm_all_finite(pair, 2 * dimension);
        const double error =
            distance(&weights, dimension, images + i * dimension, pair + dimension);
        sum += counts ? error * error : 0;
        if (errors)
            errors[i] = counts ? error : NAN;
        if (amplitudes)
            amplitudes[i] = counts ? distance(&weights, dimension, pair, map->orbit) : NAN;
    }
    *rms = sqrt(sum / (double)finite);
    return POLYMAP_OK;
}

polymap_status polymap_map_compare(polymap_context *context, const polymap_map *map,
                                   const double *pairs, size_t count, const double *weights,
                                   int weight_rows, double *rms, double *errors, double *amplitudes)
{
    pm_call call = pm_enter(context);
    return pm_leave(
        &call, compare(&call, map, pairs, count, weights, weight_rows, rms, errors, amplitudes));
}
