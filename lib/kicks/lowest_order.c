#include "kicks/lowest_order.h"

#include "map/map.h"

#include <math.h>

polymap_status pm_lowest_order(polymap_context *context, pm_attempt_fn attempt, const void *job,
                               int highest, double tolerance, polymap_map **map)
{
    /* Symmetry can make one order useless, and a resonance two; after three, it is noise. */
    enum { ORDERS_WITHOUT_GAIN = 3 };
    if (tolerance == 0)
        return attempt(context, job, highest, (pm_span){0, 1}, map);
    double least = INFINITY;
    int best = 0;
    int order = 0;
    while (order < highest && (order < 5 || order < best + ORDERS_WITHOUT_GAIN)) {
        order++;
        polymap_map *made = NULL;
        PM_TRY(attempt(context, job, order,
                       (pm_span){(order - 1.0) / highest, 1.0 * order / highest}, &made));
        const double error = made->quality.error;
        if (error <= tolerance) {
            *map = made;
            return POLYMAP_OK;
        }
        polymap_map_free(made);
        if (error < least) {
            least = error;
            best = order;
        }
    }
    return pm_fail(context, POLYMAP_ETOLERANCE,
                   "no order reaches the tolerance of %.3g: of orders 1 to %d, the least error is "
                   "%.3g, at order %d. Take a smaller region or a larger tolerance",
                   tolerance, order, least, best);
}
