/* Checks of arguments that many calls share. Each fails with POLYMAP_EINVAL and a message. */
#ifndef PM_BASE_CHECKS_H
#define PM_BASE_CHECKS_H

#include "base/call.h"

bool pm_all_finite(const double *values, size_t count);

polymap_status pm_check_finite(polymap_context *context, const char *what, const double *values,
                               size_t count);
polymap_status pm_check_range(polymap_context *context, const char *what, int64_t value,
                              int64_t lowest, int64_t highest);
polymap_status pm_check_dimension(polymap_context *context, int dimension);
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
