/* Between the codes' variables, by way of MAD-X's (T, PT). */
#include "base/checks.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

typedef struct {
    polymap_variables from, to;
    double beta0, length;
    bool path_is_whole; /* and not its excess over the reference's */
} conversion;

static bool uses_path(polymap_variables variables)
{
    return variables == POLYMAP_VARIABLES_ELEGANT ||
           (polymap_variables_energy(variables) == 4 && variables != POLYMAP_VARIABLES_PTC);
}

static bool uses_momentum(polymap_variables variables)
{
    return variables == POLYMAP_VARIABLES_BMAD || variables == POLYMAP_VARIABLES_SIXTRACK ||
           uses_path(variables);
}

static bool needs_speed(polymap_variables variables)
{
    return uses_momentum(variables) || variables == POLYMAP_VARIABLES_COSY ||
           variables == POLYMAP_VARIABLES_XTRACK;
}

/* The linear part of the way to MAD-X. For those that use the momentum, it ends at Bmad's. */
static pm_matrix linear_step(polymap_variables variables, double beta0)
{
    pm_matrix step = pm_matrix_identity(PM_RING_DIMENSION);
    double scale = 1; /* of the energy */
    if (variables == POLYMAP_VARIABLES_MARYLIE)
        scale = -1;
    if (variables == POLYMAP_VARIABLES_XTRACK)
        scale = beta0;
    if (variables == POLYMAP_VARIABLES_COSY)
        scale = beta0 / (1 + sqrt(1 - beta0 * beta0));
    step.at[4][4] = 1 / scale;
    step.at[5][5] = scale;
    if (polymap_variables_energy(variables) == 4) {
        step.at[4][4] = step.at[5][5] = 0;
        step.at[4][5] = -1;
        step.at[5][4] = 1;
    }
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        step.at[k][k] /= polymap_variables_metre(variables);
    return step;
}

/* With P = 1 + delta and E = 1/beta0 + pt, E^2 - P^2 is fixed, and z E = T P. So the way from
 * (z, delta) to (T, pt) and the way back differ only in which reference value is which. */
static void exchange_momentum_and_energy(polymap_taylor *map, double old_reference,
                                         double new_reference, double *work)
{
    const pm_algebra algebra = map->algebra;
    double *energy = pm_taylor_output(map, 5);
    double *total = memcpy(work + pm_at(algebra, 2), energy, algebra.count * sizeof *work);
    const double deviation = total[0];
    total[0] += old_reference;
    memset(energy, 0, algebra.count * sizeof *energy);
    pm_series_multiply_add(algebra, 1, total, total, energy);
    const double gain = deviation * (2 * old_reference + deviation);
    energy[0] = new_reference * new_reference + gain;
    pm_series_power(algebra, 0.5, energy, work);
    pm_series_power(algebra, -1, total, work);
    pm_series_scale(algebra, total, pm_taylor_output(map, 4), work);
    pm_series_scale(algebra, energy, pm_taylor_output(map, 4), work);
    energy[0] = gain / (energy[0] + new_reference);
}

static void change_outputs(const void *settings, polymap_taylor *map, double *work)
{
    const conversion *job = settings;
    const bool longitudinal = pm_has_time(map->algebra.variables);
    const pm_matrix to_madx = linear_step(job->from, job->beta0);
    const pm_matrix from_madx = pm_matrix_symplectic_inverse(linear_step(job->to, job->beta0));
    pm_vector_multiply(map->algebra, &to_madx, map->terms);
    if (longitudinal && uses_momentum(job->from) && !uses_momentum(job->to))
        exchange_momentum_and_energy(map, 1, 1 / job->beta0, work);
    if (longitudinal && !uses_momentum(job->from) && uses_momentum(job->to))
        exchange_momentum_and_energy(map, 1 / job->beta0, 1, work);
    pm_vector_multiply(map->algebra, &from_madx, map->terms);
    map->variables = job->to;
}

/* A path length misses the time that a particle gains by its speed: z lacks L (beta/beta0 - 1). */
static bool add_speed_to_path(const conversion *job, polymap_taylor *map)
{
    const pm_algebra algebra = map->algebra;
    const int energy = polymap_variables_energy(job->from);
    double *ratio = pm_series_alloc(algebra, &map->arena, 4);
    if (!ratio)
        return false;
    double *momentum =
        memcpy(ratio + algebra.count, pm_taylor_output(map, energy), algebra.count * sizeof *ratio);
    momentum[0] += 1;
    pm_series_multiply_add(algebra, job->beta0 * job->beta0, momentum, momentum, ratio);
    ratio[0] += 1 - job->beta0 * job->beta0;
    pm_series_power(algebra, -0.5, ratio, ratio + pm_at(algebra, 2));
    pm_series_scale(algebra, momentum, ratio, ratio + pm_at(algebra, 2));
    ratio[0] -= job->path_is_whole ? 0 : 1;
    pm_series_add(algebra.count, energy == 5 ? job->length : -job->length, ratio,
                  pm_taylor_output(map, pm_conjugate(energy)));
    return true;
}

static polymap_status check(polymap_context *context, const conversion *job, bool longitudinal)
{
    const polymap_variables to = job->to;
    PM_TRY(pm_check_variables(context, to));
    if (!(job->beta0 >= 0 && job->beta0 <= 1 && job->length >= 0 && isfinite(job->length)))
        return pm_fail(context, POLYMAP_EINVAL,
                       "beta0 must be from 0 to 1, and the length 0 or more");
    if (to == job->from)
        return POLYMAP_OK;
    if (to != POLYMAP_VARIABLES_MADX && to != POLYMAP_VARIABLES_PTC &&
        to != POLYMAP_VARIABLES_MARYLIE && to != POLYMAP_VARIABLES_BMAD &&
        to != POLYMAP_VARIABLES_XTRACK)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "maps convert to madx, ptc, marylie, bmad or xtrack variables, not to %s",
                       polymap_variables_name(to));
    if (longitudinal && job->from == POLYMAP_VARIABLES_CANONICAL)
        return pm_fail(
            context, POLYMAP_EAMBIGUOUS,
            "the map does not say whose variables it has; name them on reading (--file-variables)");
    if (longitudinal && job->beta0 == 0 && (needs_speed(job->from) || needs_speed(to)))
        return pm_fail(context, POLYMAP_EAMBIGUOUS,
                       "converting %s variables to %s needs the reference particle's speed; give "
                       "beta0 (--beta0)",
                       polymap_variables_name(job->from), polymap_variables_name(to));
    return POLYMAP_OK;
}

static polymap_status convert(polymap_context *context, const polymap_taylor *taylor,
                              conversion job, polymap_taylor **copy, polymap_taylor **result)
{
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, result);
    PM_TRY(pm_check_at_most_six(context, taylor->algebra.variables,
                                "a map in another code's variables"));
    const bool longitudinal = pm_has_time(taylor->algebra.variables);
    job.from = taylor->variables;
    PM_TRY(check(context, &job, longitudinal));
    const bool converts_time = longitudinal && job.from != job.to;
    const bool converts_a_path = converts_time && uses_path(job.from);
    if (job.length > 0 && !converts_a_path)
        pm_note(context, "the length (--length) has no effect: no path length is converted");
    if (job.beta0 > 0 && !converts_time)
        pm_note(context, "beta0 (--beta0) has no effect: no time or energy is converted");
    else if (job.beta0 > 0 && !needs_speed(job.from) && !needs_speed(job.to))
        pm_note(context, "beta0 (--beta0) has no effect on this conversion");
    if (job.from == job.to)
        return polymap_taylor_truncate(context, taylor, taylor->algebra.order, result);
    const bool slopes = job.from == POLYMAP_VARIABLES_ELEGANT;
    PM_TRY(slopes ? pm_taylor_from_slopes(context, taylor, copy)
                  : polymap_taylor_truncate(context, taylor, taylor->algebra.order, copy));
    if (converts_a_path) {
        const double path = slopes ? pm_taylor_output(taylor, 4)[0] - taylor->entrance[4] : 0;
        if (job.length == 0)
            job.length = path + taylor->length;
        job.path_is_whole = path > job.length / 2;
        if (job.length == 0 && job.beta0 < 1)
            pm_note(context, "the time lacks what a particle gains by its speed, which needs the "
                             "length of the line; give it (--length)");
        else if (job.beta0 < 1 && pm_taylor_kept_energy(taylor) == PM_NO_ENERGY)
            pm_note(context, "the time that a particle gains by its speed is taken at its final "
                             "energy, which is exact only if the RF stands at the start");
        if (!add_speed_to_path(&job, *copy))
            return pm_out_of_memory(context);
    }
    job.beta0 = job.beta0 > 0 ? job.beta0 : 1;
    return pm_taylor_change_variables(context, *copy, change_outputs, &job, result);
}

polymap_status polymap_taylor_convert(polymap_context *context, const polymap_taylor *taylor,
                                      polymap_variables variables, double beta0, double length,
                                      polymap_taylor **result)
{
    pm_call call = pm_enter(context);
    polymap_taylor *copy = NULL;
    const polymap_status status =
        convert(context, taylor, (conversion){.to = variables, .beta0 = beta0, .length = length},
                &copy, result);
    polymap_taylor_free(copy);
    return pm_leave(&call, status);
}
