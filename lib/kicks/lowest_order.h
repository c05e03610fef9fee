#ifndef PM_KICKS_LOWEST_ORDER_H
#define PM_KICKS_LOWEST_ORDER_H

#include "base/call.h"
#include "fit/span.h"

/* Makes the map of one order, with its error. */
typedef polymap_status (*pm_attempt_fn)(polymap_context *context, const void *job, int order,
                                        pm_span span, polymap_map **map);

/* The map of the lowest order, up to `highest`, whose error is within the tolerance; or with a
 * tolerance of 0, that of `highest`. */
polymap_status pm_lowest_order(polymap_context *context, pm_attempt_fn attempt, const void *job,
                               int highest, double tolerance, polymap_map **map);

#endif
