#include "base/checks.h"

#include <inttypes.h>
#include <math.h>

bool pm_all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

polymap_status pm_check_finite(polymap_context *context, const char *what, const double *values,
                               size_t count)
{
    if (!pm_all_finite(values, count))
        return pm_fail(context, POLYMAP_EINVAL, "%s must be finite, not NaN or infinite", what);
    return POLYMAP_OK;
}

polymap_status pm_check_range(polymap_context *context, const char *what, int64_t value,
                              int64_t lowest, int64_t highest)
{
    if (value >= lowest && value <= highest)
        return POLYMAP_OK;
    if (highest == INT64_MAX)
        return pm_fail(context, POLYMAP_EINVAL, "%s must be at least %" PRId64 ", not %" PRId64,
                       what, lowest, value);
    return pm_fail(context, POLYMAP_EINVAL, "%s must be %" PRId64 " to %" PRId64 ", not %" PRId64,
                   what, lowest, highest, value);
}

polymap_status pm_check_dimension(polymap_context *context, int dimension)
{
    const int limit = pm_dimension_limit(context);
    if (pm_is_dimension(dimension) && dimension <= limit)
        return POLYMAP_OK;
    const char *remedy = pm_is_dimension(dimension) ? "; " PM_HOW_TO_ACCEPT : "";
    if (limit > POLYMAP_MAX_DIMENSION)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the dimension must be even, from 2 to %d, not %d%s", limit, dimension,
                       remedy);
    return pm_fail(context, POLYMAP_EINVAL, "the dimension must be 2, 4 or 6, not %d%s", dimension,
                   remedy);
}

polymap_status pm_check_at_most_six(polymap_context *context, int dimension, const char *what)
{
    if (dimension > PM_RING_DIMENSION)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "%s can have at most six variables, not %d",
                       what, dimension);
    return POLYMAP_OK;
}

polymap_status pm_check_order(polymap_context *context, int dimension, int order)
{
    PM_TRY(pm_check_range(context, "the order", order, 1, POLYMAP_MAX_ORDER));
    if (order > pm_highest_order(dimension))
        return pm_fail(context, POLYMAP_ELIMIT, "in %d variables the highest order is %d, not %d",
                       dimension, pm_highest_order(dimension), order);
    return POLYMAP_OK;
}

polymap_status pm_check_degree(polymap_context *context, int dimension, int degree, int lowest)
{
    PM_TRY(pm_check_range(context, "the degree", degree, lowest, POLYMAP_MAX_ORDER + 1));
    if (degree > pm_highest_order(dimension) + 1)
        return pm_fail(context, POLYMAP_ELIMIT, "in %d variables the highest degree is %d, not %d",
                       dimension, pm_highest_order(dimension) + 1, degree);
    return POLYMAP_OK;
}

polymap_status pm_check_kick_order(polymap_context *context, int dimension, int knobs, int order)
{
    const int variables = dimension + knobs;
    if (variables > PM_ROOM)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "variables and knobs together may be %d, not %d and %d", PM_ROOM, dimension,
                       knobs);
    if (order > pm_highest_kick_order(variables))
        return pm_fail(context, POLYMAP_ELIMIT,
                       "in %d variables%s the highest order of kicks is %d, not %d", variables,
                       knobs ? ", counting the knobs," : "", pm_highest_kick_order(variables),
                       order);
    return POLYMAP_OK;
}

polymap_status pm_check_variables_of(polymap_context *context, int dimension,
                                     polymap_variables variables)
{
    PM_TRY(pm_check_variables(context, variables));
    if (dimension > PM_RING_DIMENSION && variables != POLYMAP_VARIABLES_CANONICAL)
        return pm_fail(context, POLYMAP_EINVAL,
                       "a map in %d variables has canonical ones; those of %s are six", dimension,
                       polymap_variables_name(variables));
    return POLYMAP_OK;
}

polymap_status pm_check_variables(polymap_context *context, polymap_variables variables)
{
    if (!polymap_variables_name(variables)[0])
        return pm_fail(context, POLYMAP_EINVAL, "%d names no set of variables", (int)variables);
    return POLYMAP_OK;
}

polymap_status pm_check_canonical(polymap_context *context, polymap_variables variables,
                                  const char *what)
{
    if (variables == POLYMAP_VARIABLES_ELEGANT)
        return pm_fail(context, POLYMAP_EINVAL,
                       "%s needs canonical momenta, and elegant's variables have slopes; convert "
                       "to madx variables",
                       what);
    return pm_check_variables(context, variables);
}

polymap_status pm_check_direction(polymap_context *context, polymap_direction direction)
{
    if (direction != POLYMAP_FORWARD && direction != POLYMAP_BACKWARD)
        return pm_fail(context, POLYMAP_EINVAL, "%d is not a direction", (int)direction);
    return POLYMAP_OK;
}

static size_t magnitude(ptrdiff_t stride)
{
    return stride < 0 ? 0 - (size_t)stride : (size_t)stride;
}

polymap_status pm_check_particles(polymap_context *context, const double *particles, int dimension,
                                  size_t count, ptrdiff_t particle_stride,
                                  ptrdiff_t coordinate_stride)
{
    if (count == 0)
        return POLYMAP_OK;
    PM_REQUIRE(context, particles);
    const size_t across = magnitude(particle_stride);
    const size_t along = magnitude(coordinate_stride);
    const size_t reach = (size_t)PTRDIFF_MAX / (2 * sizeof(double));
    if (along > reach / PM_ROOM || (count > 1 && across > reach / count))
        return pm_fail(context, POLYMAP_EINVAL, "the count and strides reach beyond any array");
    bool overlap = along == 0 || (count > 1 && across == 0);
    for (size_t k = 1; !overlap && count > 1 && k < (size_t)dimension; k++)
        overlap = k * along >= across && k * along % across == 0 && k * along / across < count;
    if (overlap)
        return pm_fail(context, POLYMAP_EINVAL,
                       "a particle stride of %td and a coordinate stride of %td put two "
                       "coordinates in one place",
                       particle_stride, coordinate_stride);
    return POLYMAP_OK;
}

static bool is_plainly_canonical(polymap_variables variables)
{
    return variables != POLYMAP_VARIABLES_ELEGANT && polymap_variables_metre(variables) == 1 &&
           polymap_variables_energy(variables) == PM_LONGITUDINAL + 1;
}

polymap_status pm_check_joinable(polymap_context *context, int first_dimension,
                                 polymap_variables *first_variables, int second_dimension,
                                 polymap_variables second_variables)
{
    if (first_dimension != second_dimension)
        return pm_fail(context, POLYMAP_EINVAL,
                       "a map in %d variables cannot be joined to one in %d variables",
                       first_dimension, second_dimension);
    if (*first_variables == POLYMAP_VARIABLES_CANONICAL && is_plainly_canonical(second_variables))
        *first_variables = second_variables;
    if (*first_variables == second_variables ||
        (second_variables == POLYMAP_VARIABLES_CANONICAL && is_plainly_canonical(*first_variables)))
        return POLYMAP_OK;
    return pm_fail(context, POLYMAP_EINVAL,
                   "a map in %s variables cannot be joined to one in %s variables; convert both "
                   "to the same",
                   polymap_variables_name(*first_variables),
                   polymap_variables_name(second_variables));
}
