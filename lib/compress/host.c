#include "compress/host.h"

#include "base/checks.h"

#include <math.h>

bool pm_is_lost(const pm_particle *particle)
{
    return !pm_all_finite(particle->at, PM_RING_DIMENSION);
}

static void lose(pm_particle *particle)
{
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        particle->at[k] = NAN;
}

void pm_apply_aperture(const pm_host *host, const pm_particle *orbit, pm_particle *particle)
{
    for (int plane = 0; plane < 2; plane++) {
        const double limit = host->options->has_aperture ? host->options->aperture[plane] : 1;
        if (!(fabs(particle->at[2 * plane] - orbit->at[2 * plane]) <= limit))
            lose(particle);
    }
    if (pm_is_lost(particle))
        lose(particle);
}

static polymap_status call_host(pm_host *host, pm_particle *particles, size_t count, size_t first,
                                size_t end)
{
    const pm_fpenv ours = pm_fpenv_enter();
    const int failure = host->track(host->user, (double *)particles, count, first, end);
    pm_fpenv_leave(ours);
    host->turns += (double)count * (double)(end - first) / (double)host->elements / host->periods;
    if (failure && end == first + 1)
        return pm_fail(host->context, POLYMAP_ECALLBACK,
                       "the tracking function failed, with %d, in element %zu", failure, first);
    if (failure)
        return pm_fail(host->context, POLYMAP_ECALLBACK,
                       "the tracking function failed, with %d, on the way from element %zu to "
                       "element %zu",
                       failure, first, end - 1);
    return pm_progress(host->context, host->done);
}

/* The host never sees a lost particle, and gets few enough at once to be cancelled soon. */
polymap_status pm_host_track(pm_host *host, pm_particle *particles, size_t count, size_t first,
                             size_t end)
{
    enum { BATCH = 512 };
    pm_particle batch[BATCH];
    size_t places[BATCH];
    for (size_t next = 0; next < count && first < end;) {
        size_t size = 0;
        for (; next < count && size < BATCH; next++)
            if (!pm_is_lost(&particles[next])) {
                places[size] = next;
                batch[size++] = particles[next];
            }
        if (size > 0)
            PM_TRY(call_host(host, batch, size, first, end));
        for (size_t i = 0; i < size; i++) {
            if (pm_is_lost(&batch[i]))
                lose(&batch[i]);
            particles[places[i]] = batch[i];
        }
    }
    return POLYMAP_OK;
}

static polymap_status coast_through(pm_host *host, const pm_cavity *cavity, pm_particle *particles,
                                    size_t count)
{
    enum { BATCH = 512 };
    double delays[BATCH];
    for (size_t start = 0; start < count; start += BATCH) {
        const size_t size = count - start < BATCH ? count - start : BATCH;
        pm_particle *batch = particles + start;
        for (size_t i = 0; i < size; i++) {
            delays[i] = batch[i].at[host->time] - cavity->time;
            batch[i].at[host->time] = cavity->time;
        }
        PM_TRY(pm_host_track(host, batch, size, cavity->element, cavity->element + 1));
        for (size_t i = 0; i < size; i++)
            batch[i].at[host->time] += delays[i];
    }
    return POLYMAP_OK;
}

polymap_status pm_host_coast(pm_host *host, pm_particle *particles, size_t count, size_t first,
                             size_t end)
{
    for (size_t c = 0; c < host->cavity_count && host->cavities[c].element < end; c++) {
        const pm_cavity *cavity = &host->cavities[c];
        if (cavity->element < first)
            continue;
        PM_TRY(pm_host_track(host, particles, count, first, cavity->element));
        PM_TRY(coast_through(host, cavity, particles, count));
        first = cavity->element + 1;
    }
    return pm_host_track(host, particles, count, first, end);
}

polymap_status pm_blame(pm_host *host, pm_fault_test test, const void *subject, size_t *element)
{
    size_t right = 0, wrong = host->elements;
    bool is_wrong = false;
    PM_TRY(test(host, subject, wrong, &is_wrong));
    if (!is_wrong)
        right = wrong;
    while (right + 1 < wrong) {
        const size_t middle = right + (wrong - right) / 2;
        PM_TRY(test(host, subject, middle, &is_wrong));
        *(is_wrong ? &wrong : &right) = middle;
    }
    *element = right;
    return POLYMAP_OK;
}
