/* Checks of arguments that many calls share. Each fails with POLYMAP_EINVAL and a message. */
#ifndef PM_BASE_CHECKS_H
#define PM_BASE_CHECKS_H

#include "base/call.h"

bool pm_all_finite(const double *values, size_t count);

polymap_status pm_check_finite(polymap_context *context, const char *what, const double *values,
                               size_t count);
polymap_status pm_check_range(polymap_context *context, const char *what, int64_t value,
                              int64_t lowest, int64_t highest);

#define PM_HOW_TO_ACCEPT "a host accepts more with polymap_context_set_dimension_limit"

static inline bool pm_is_dimension(int dimension)
{
    return dimension >= 2 && dimension <= PM_ROOM && dimension % 2 == 0;
}

/* One that the host accepts, too. */
polymap_status pm_check_dimension(polymap_context *context, int dimension);
/* Fails with POLYMAP_EUNSUPPORTED. `what` is the thing that needs a ring's planes. */
polymap_status pm_check_at_most_six(polymap_context *context, int dimension, const char *what);
/* Of a Taylor map, and of a series. Too high for the dimension is POLYMAP_ELIMIT. */
polymap_status pm_check_order(polymap_context *context, int dimension, int order);
polymap_status pm_check_degree(polymap_context *context, int dimension, int degree, int lowest);
/* Of kicks, in so many variables and knobs. 0 is the default. */
polymap_status pm_check_kick_order(polymap_context *context, int dimension, int knobs, int order);

polymap_status pm_check_variables_of(polymap_context *context, int dimension,
                                     polymap_variables variables);
polymap_status pm_check_variables(polymap_context *context, polymap_variables variables);
/* As pm_check_variables, and refuses slopes. `what` is the thing that needs momenta. */
polymap_status pm_check_canonical(polymap_context *context, polymap_variables variables,
                                  const char *what);
polymap_status pm_check_direction(polymap_context *context, polymap_direction direction);

/* Refuses NULL unless count is 0, and strides that overflow or put two coordinates in one place. */
polymap_status pm_check_particles(polymap_context *context, const double *particles, int dimension,
                                  size_t count, ptrdiff_t particle_stride,
                                  ptrdiff_t coordinate_stride);

/* Checks that one map can follow another, and sets `first_variables` to what they share. */
polymap_status pm_check_joinable(polymap_context *context, int first_dimension,
                                 polymap_variables *first_variables, int second_dimension,
                                 polymap_variables second_variables);

#endif
