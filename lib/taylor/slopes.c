#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

static void scale_momenta(int dimension, double *point, double scale)
{
    for (int k = 1; k < dimension && k < 4; k += 2)
        point[k] *= scale;
    if (dimension == PM_DIM)
        point[4] = -point[4];
}

static double transverse_square(int dimension, const double *point)
{
    return point[1] * point[1] + (dimension > 2 ? point[3] * point[3] : 0);
}

static double momentum(int dimension, const double *point)
{
    return dimension == PM_DIM ? 1 + point[5] : 1;
}

void pm_point_from_slopes(int dimension, double *point)
{
    scale_momenta(dimension, point,
                  momentum(dimension, point) / sqrt(1 + transverse_square(dimension, point)));
}

void pm_point_to_slopes(int dimension, double *point)
{
    const double total = momentum(dimension, point);
    scale_momenta(dimension, point, 1 / sqrt(total * total - transverse_square(dimension, point)));
}

/* Takes every output of the map to canonical variables, in place. `work` holds three series. */
static void convert_outputs(polymap_taylor *map, double *work)
{
    const pm_algebra algebra = map->algebra;
    const size_t bytes = algebra.count * sizeof *work;
    double *square = work;
    double *scale = work + pm_at(algebra, 1);
    double *product = work + pm_at(algebra, 2);
    memset(work, 0, 3 * bytes);
    for (int k = 1; k < algebra.variables && k < 4; k += 2)
        pm_series_multiply_add(algebra, 1, pm_taylor_output(map, k), pm_taylor_output(map, k),
                               square);
    /* (base + square)^(-1/2), by Horner's scheme on the binomial series. */
    const double base = 1 + square[0];
    square[0] = 0;
    for (int n = algebra.order; n >= 0; n--) {
        memset(product, 0, bytes);
        pm_series_multiply_add(algebra, -(n + 0.5) / ((n + 1) * base), square, scale, product);
        memcpy(scale, product, bytes);
        scale[0] += 1 / sqrt(base);
    }
    if (algebra.variables == PM_DIM) {
        memcpy(product, scale, bytes);
        pm_series_multiply_add(algebra, 1, pm_taylor_output(map, 5), product, scale);
        for (size_t i = 0; i < algebra.count; i++)
            pm_taylor_output(map, 4)[i] *= -1;
    }
    for (int k = 1; k < algebra.variables && k < 4; k += 2) {
        memset(product, 0, bytes);
        pm_series_multiply_add(algebra, 1, pm_taylor_output(map, k), scale, product);
        memcpy(pm_taylor_output(map, k), product, bytes);
    }
    map->variables = POLYMAP_VARIABLES_CANONICAL;
}

static polymap_status convert(polymap_context *context, polymap_taylor *map, polymap_taylor *entry,
                              polymap_taylor **result)
{
    double *work = pm_series_alloc(map->algebra, &map->arena, 3);
    if (!work)
        return pm_out_of_memory(context);
    pm_series_identity(entry->algebra, entry->terms);
    for (int k = 0; k < entry->algebra.variables; k++)
        pm_taylor_output(entry, k)[0] = entry->entrance[k];
    convert_outputs(entry, work);
    convert_outputs(map, work);
    polymap_taylor *to_slopes = NULL;
    PM_TRY(polymap_taylor_invert(context, entry, &to_slopes));
    const polymap_status status = polymap_taylor_compose(context, to_slopes, map, result);
    polymap_taylor_free(to_slopes);
    return status;
}

polymap_status pm_taylor_from_slopes(polymap_context *context, const polymap_taylor *taylor,
                                     polymap_taylor **result)
{
    polymap_taylor *map = pm_taylor_copy(taylor, taylor->algebra.order);
    polymap_taylor *entry = pm_taylor_copy(taylor, taylor->algebra.order);
    const polymap_status status =
        map && entry ? convert(context, map, entry, result) : pm_out_of_memory(context);
    polymap_taylor_free(map);
    polymap_taylor_free(entry);
    return status;
}
