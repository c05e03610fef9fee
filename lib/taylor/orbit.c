#include "taylor/orbit.h"

#include "base/checks.h"

#include <math.h>
#include <string.h>

polymap_status pm_close_orbit(polymap_context *context, pm_linearise_fn linearise,
                              const void *subject, int closed, double *orbit)
{
    enum { MOST_STEPS = 50 };
    /* Below this miss, relative to the orbit or to one unit, a step that gains nothing has met
     * the rounding of the map itself. */
    const double rounding_floor = 1e-10;
    double point[PM_ROOM];
    double best[PM_ROOM];
    double least_miss = INFINITY;
    double size = 1;
    memcpy(point, orbit, sizeof point);
    for (int step = 0; step < MOST_STEPS; step++) {
        double image[PM_ROOM] = {0};
        pm_matrix jacobian = pm_matrix_identity(closed);
        PM_TRY(linearise(subject, point, image, &jacobian));
        if (!pm_all_finite(image, (size_t)closed))
            break;
        double miss = 0;
        pm_matrix change = pm_matrix_identity(closed);
        for (int i = 0; i < closed; i++) {
            image[i] -= point[i];
            miss = fmax(miss, fabs(image[i]));
            for (int j = 0; j < closed; j++)
                change.at[i][j] = jacobian.at[i][j] - (i == j);
        }
        if (miss > least_miss / 2 && least_miss <= rounding_floor * size)
            break;
        if (miss < least_miss) {
            least_miss = miss;
            memcpy(best, point, sizeof best);
            size = 1;
            for (int i = 0; i < closed; i++)
                size = fmax(size, fabs(point[i]));
        }
        if (miss == 0 || !pm_matrix_invert(change, &change))
            break;
        pm_matrix_apply(&change, closed, image, image);
        pm_series_add((size_t)closed, -1, image, point);
    }
    if (!(least_miss <= rounding_floor * size))
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "found no closed orbit: a tune may be an integer, the RF may not make up "
                       "for the slip, or the search began too far away");
    memcpy(orbit, best, sizeof best);
    return POLYMAP_OK;
}

typedef struct {
    const polymap_taylor *taylor;
    double *monomials, *derivative;
} taylor_subject;

static polymap_status linearise_taylor(const void *subject, const double *point, double *image,
                                       pm_matrix *jacobian)
{
    const taylor_subject *job = subject;
    const pm_algebra algebra = job->taylor->algebra;
    double deviation[PM_ROOM] = {0};
    for (int k = 0; k < algebra.variables; k++)
        deviation[k] = point[k] - job->taylor->entrance[k];
    pm_series_monomials(algebra, deviation, job->monomials);
    for (int i = 0; i < algebra.variables; i++) {
        const double *output = pm_taylor_output(job->taylor, i);
        image[i] = pm_series_dot(algebra.count, output, job->monomials);
        for (int j = 0; j < algebra.variables; j++) {
            pm_series_derivative(algebra, output, j, job->derivative);
            jacobian->at[i][j] = pm_series_dot(algebra.count, job->derivative, job->monomials);
        }
    }
    return POLYMAP_OK;
}

bool pm_taylor_linearise(const polymap_taylor *taylor, const double *point, double *image,
                         pm_matrix *jacobian)
{
    pm_arena scratch = {0};
    double *work = pm_series_alloc(taylor->algebra, &scratch, 2);
    *jacobian = pm_matrix_identity(taylor->algebra.variables);
    if (work)
        (void)linearise_taylor(&(taylor_subject){taylor, work, work + taylor->algebra.count}, point,
                               image, jacobian);
    pm_arena_release(&scratch);
    return work;
}

static polymap_status closed_orbit(pm_call *call, const polymap_taylor *taylor, double *orbit)
{
    PM_REQUIRE(call->context, taylor);
    PM_REQUIRE(call->context, orbit);
    double *work = pm_series_alloc(taylor->algebra, &call->scratch, 2);
    if (!work)
        return pm_out_of_memory(call->context);
    const taylor_subject subject = {taylor, work, work + taylor->algebra.count};
    const int dimension = taylor->algebra.variables;
    double point[PM_ROOM];
    memcpy(point, taylor->entrance, sizeof point);
    PM_TRY(pm_close_orbit(call->context, linearise_taylor, &subject,
                          pm_oscillating(dimension, pm_taylor_kept_energy(taylor)), point));
    memcpy(orbit, point, (size_t)dimension * sizeof *orbit);
    return POLYMAP_OK;
}

polymap_status polymap_taylor_closed_orbit(polymap_context *context, const polymap_taylor *taylor,
                                           double *orbit)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, closed_orbit(&call, taylor, orbit));
}
