/* Between elegant's variables (x, x', y, y', s, delta) and the canonical (x, px, y, py, -s, delta),
 * where px = (1 + delta) x' / sqrt(1 + x'^2 + y'^2). */
#ifndef PM_TAYLOR_SLOPES_H
#define PM_TAYLOR_SLOPES_H

#include "taylor/taylor.h"

enum { PM_ELEGANT_PATH = PM_LONGITUDINAL, PM_ELEGANT_ENERGY };

/* Between the host's variables and canonical ones, in place; only elegant's differ. The points lie
 * one after another, and coordinates beyond the dimension count as zero. */
void pm_points_from_host(polymap_variables variables, int dimension, double *points, size_t count);
void pm_points_to_host(polymap_variables variables, int dimension, double *points, size_t count);

/* The same map in canonical variables, labelled POLYMAP_VARIABLES_CANONICAL. */
polymap_status pm_taylor_from_slopes(polymap_context *context, const polymap_taylor *taylor,
                                     polymap_taylor **result);

#endif
