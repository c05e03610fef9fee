#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

static void scale_momenta(int dimension, double *point, double scale)
{
    for (int k = 1; k < pm_transverse(dimension); k += 2)
        point[k] *= scale;
    if (pm_has_time(dimension))
        point[PM_ELEGANT_PATH] = -point[PM_ELEGANT_PATH];
}

static double transverse_square(int dimension, const double *point)
{
    return point[1] * point[1] + (dimension > 2 ? point[3] * point[3] : 0);
}

static double momentum(int dimension, const double *point)
{
    return pm_has_time(dimension) ? 1 + point[PM_ELEGANT_ENERGY] : 1;
}

void pm_points_from_host(polymap_variables variables, int dimension, double *points, size_t count)
{
    for (size_t i = 0; variables == POLYMAP_VARIABLES_ELEGANT && i < count; i++) {
        double *point = points + i * (size_t)dimension;
        scale_momenta(dimension, point,
                      momentum(dimension, point) / sqrt(1 + transverse_square(dimension, point)));
    }
}

void pm_points_to_host(polymap_variables variables, int dimension, double *points, size_t count)
{
    for (size_t i = 0; variables == POLYMAP_VARIABLES_ELEGANT && i < count; i++) {
        double *point = points + i * (size_t)dimension;
        const double total = momentum(dimension, point);
        scale_momenta(dimension, point,
                      1 / sqrt(total * total - transverse_square(dimension, point)));
    }
}

static void outputs_from_slopes(const void *unused, polymap_taylor *map, double *work)
{
    (void)unused;
    const pm_algebra algebra = map->algebra;
    double *scale = work + pm_at(algebra, 2);
    pm_series_copy((const double[]){1}, 1, scale, algebra.count);
    for (int k = 1; k < pm_transverse(algebra.variables); k += 2)
        pm_series_multiply_add(algebra, 1, pm_taylor_output(map, k), pm_taylor_output(map, k),
                               scale);
    pm_series_power(algebra, -0.5, scale, work);
    if (pm_has_time(algebra.variables)) {
        memcpy(work, scale, algebra.count * sizeof *work);
        pm_series_multiply_add(algebra, 1, pm_taylor_output(map, PM_ELEGANT_ENERGY), work, scale);
        for (size_t i = 0; i < algebra.count; i++)
            pm_taylor_output(map, PM_ELEGANT_PATH)[i] *= -1;
    }
    for (int k = 1; k < pm_transverse(algebra.variables); k += 2)
        pm_series_scale(algebra, scale, pm_taylor_output(map, k), work);
    map->variables = POLYMAP_VARIABLES_CANONICAL;
}

polymap_status pm_taylor_from_slopes(polymap_context *context, const polymap_taylor *taylor,
                                     polymap_taylor **result)
{
    return pm_taylor_change_variables(context, taylor, outputs_from_slopes, NULL, result);
}
