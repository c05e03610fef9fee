/* Taking series and particles through a line. */
#include "base/checks.h"
#include "line/line.h"
#include "taylor/orbit.h"

#include <math.h>
#include <string.h>

enum { BATCH = 32, ELEMENTS_PER_REPORT = 16 };

static polymap_status check_span(polymap_context *context, const polymap_line *line, size_t first,
                                 size_t end)
{
    PM_REQUIRE(context, line);
    if (first > end || end > line->count)
        return pm_fail(context, POLYMAP_EINVAL,
                       "elements %zu up to %zu are not a range of a line of %zu", first, end,
                       line->count);
    return POLYMAP_OK;
}

/* Sets a beam of series to the identity about `orbit`. */
static void start_at(pm_beam *beam, pm_algebra algebra, const double *orbit)
{
    pm_series_identity(algebra, beam->coordinates);
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        beam->coordinates[pm_at(algebra, k)] = orbit[k];
}

static bool orbit_is_finite(const pm_beam *beam, pm_algebra algebra)
{
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        if (!isfinite(beam->coordinates[pm_at(algebra, k)]))
            return false;
    return true;
}

static polymap_status expand(pm_call *call, const polymap_line *line, size_t first, size_t end,
                             polymap_taylor *taylor)
{
    const pm_algebra algebra = taylor->algebra;
    double *results = pm_series_alloc(algebra, &call->scratch, PM_LIVE_NUMBERS);
    if (!results)
        return pm_out_of_memory(call->context);
    pm_beam beam = {
        {algebra.basis, algebra.order, algebra.count, results, 0}, line->beta, taylor->terms};
    start_at(&beam, algebra, taylor->entrance);
    for (size_t i = first; i < end; i++) {
        if ((i - first) % ELEMENTS_PER_REPORT == 0)
            PM_TRY(pm_progress(call->context, (double)(i - first) / (double)(end - first)));
        pm_element_apply(&line->elements[i], &beam);
        if (!orbit_is_finite(&beam, algebra))
            return pm_fail(
                call->context, POLYMAP_ENUMERIC,
                "the orbit does not get through element %zu: it turns round or overflows", i);
    }
    return POLYMAP_OK;
}

static polymap_status to_taylor(pm_call *call, const polymap_line *line, size_t first, size_t end,
                                const double *entrance, int order, polymap_taylor **taylor)
{
    PM_TRY(check_span(call->context, line, first, end));
    PM_REQUIRE(call->context, taylor);
    PM_TRY(pm_check_range(call->context, "the order", order, 1, POLYMAP_MAX_ORDER));
    PM_TRY(pm_check_finite(call->context, "the entrance orbit", entrance,
                           entrance ? PM_RING_DIMENSION : 0));
    polymap_taylor *made = pm_taylor_new(PM_RING_DIMENSION, order);
    if (!made)
        return pm_out_of_memory(call->context);
    made->variables = POLYMAP_VARIABLES_MADX;
    if (entrance)
        memcpy(made->entrance, entrance, PM_RING_DIMENSION * sizeof *entrance);
    const polymap_status status = expand(call, line, first, end, made);
    if (status == POLYMAP_OK)
        return pm_taylor_deliver(call->context, made, taylor);
    polymap_taylor_free(made);
    return status;
}

polymap_status polymap_line_to_taylor(polymap_context *context, const polymap_line *line,
                                      size_t first, size_t end, const double *entrance, int order,
                                      polymap_taylor **taylor)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, to_taylor(&call, line, first, end, entrance, order, taylor));
}

static void apply_to_batch(const polymap_line *line, size_t first, size_t end, double *particles,
                           size_t count, ptrdiff_t particle_stride, ptrdiff_t coordinate_stride)
{
    double results[PM_LIVE_NUMBERS * BATCH];
    double coordinates[PM_RING_DIMENSION * BATCH];
    pm_beam beam = {{.count = count, .results = results}, line->beta, coordinates};
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            coordinates[(size_t)k * count + i] =
                particles[(ptrdiff_t)i * particle_stride + k * coordinate_stride];
    for (size_t i = first; i < end; i++)
        pm_element_apply(&line->elements[i], &beam);
    for (size_t i = 0; i < count; i++) {
        double point[PM_RING_DIMENSION];
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            point[k] = coordinates[(size_t)k * count + i];
        const bool survived = pm_all_finite(point, PM_RING_DIMENSION);
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            particles[(ptrdiff_t)i * particle_stride + k * coordinate_stride] =
                survived ? point[k] : NAN;
    }
}

static polymap_status apply(polymap_context *context, const polymap_line *line, size_t first,
                            size_t end, double *particles, size_t count, ptrdiff_t particle_stride,
                            ptrdiff_t coordinate_stride)
{
    PM_TRY(check_span(context, line, first, end));
    PM_TRY(pm_check_particles(context, particles, PM_RING_DIMENSION, count, particle_stride,
                              coordinate_stride));
#pragma omp parallel for num_threads(pm_threads(context)) if (count > BATCH)
    for (size_t start = 0; start < count; start += BATCH) {
        const pm_fpenv host = pm_fpenv_enter();
        apply_to_batch(line, first, end, particles + (ptrdiff_t)start * particle_stride,
                       count - start < BATCH ? count - start : BATCH, particle_stride,
                       coordinate_stride);
        pm_fpenv_leave(host);
    }
    return POLYMAP_OK;
}

polymap_status polymap_line_apply(polymap_context *context, const polymap_line *line, size_t first,
                                  size_t end, double *particles, size_t count,
                                  ptrdiff_t particle_stride, ptrdiff_t coordinate_stride)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, apply(context, line, first, end, particles, count, particle_stride,
                                 coordinate_stride));
}

typedef struct {
    const polymap_line *line;
    pm_basis basis;
} ring;

static polymap_status linearise(const void *subject, const double *point, double *image,
                                pm_matrix *jacobian)
{
    enum { TERMS = PM_RING_DIMENSION + 1 };
    const ring *job = subject;
    double results[PM_LIVE_NUMBERS * TERMS];
    double series[PM_RING_DIMENSION * TERMS];
    pm_beam beam = {{&job->basis, 1, TERMS, results, 0}, job->line->beta, series};
    start_at(&beam, pm_algebra_at(&job->basis, 1), point);
    for (size_t i = 0; i < job->line->count; i++)
        pm_element_apply(&job->line->elements[i], &beam);
    for (int i = 0; i < PM_RING_DIMENSION; i++) {
        image[i] = series[i * TERMS];
        memcpy(jacobian->at[i], &series[i * TERMS + 1], PM_RING_DIMENSION * sizeof *series);
    }
    return POLYMAP_OK;
}

static bool has_rf(const polymap_line *line)
{
    for (size_t i = 0; i < line->count; i++)
        if (line->elements[i].frequency != 0 && line->elements[i].strength != 0)
            return true;
    return false;
}

static polymap_status closed_orbit(pm_call *call, const polymap_line *line, double *orbit)
{
    PM_REQUIRE(call->context, line);
    PM_REQUIRE(call->context, orbit);
    PM_TRY(pm_check_finite(call->context, "the guess", orbit, PM_RING_DIMENSION));
    ring job = {.line = line};
    if (!pm_basis_init(&job.basis, &call->scratch, PM_RING_DIMENSION, 1))
        return pm_out_of_memory(call->context);
    double point[PM_ROOM] = {0};
    memcpy(point, orbit, PM_RING_DIMENSION * sizeof *orbit);
    PM_TRY(pm_close_orbit(call->context, linearise, &job, has_rf(line) ? PM_RING_DIMENSION : 4,
                          point));
    memcpy(orbit, point, PM_RING_DIMENSION * sizeof *orbit);
    return POLYMAP_OK;
}

polymap_status polymap_line_closed_orbit(polymap_context *context, const polymap_line *line,
                                         double *orbit)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, closed_orbit(&call, line, orbit));
}
