#include "compress/cavities.h"

#include <math.h>
#include <stdlib.h>

/* Each rung of a ladder samples the times -h, 0, h and 2 h, with h doubling from rung to rung. */
enum { RUNGS = 36, SAMPLES = 4 };

static const double shortest_spacing = 1e-6;
static const double rounding = 1e-14; /* of 1 + delta, over a few operations */

static double time_of(int rung, int sample)
{
    return ldexp(shortest_spacing, rung) * (sample - 1);
}

/* A sinusoid has f(t - h) + f(t + h) = 2 cos(k h) f(t), which gives k best near a right angle.
 * Returns the rung that was used, or RUNGS. */
static int fit_sinusoid(double gains[RUNGS][SAMPLES], double largest, pm_cavity *cavity)
{
    for (int rung = 0; rung < RUNGS; rung++) {
        const double *f = gains[rung];
        const double size = f[1] * f[1] + f[2] * f[2];
        const double cosine = (f[1] * (f[0] + f[2]) + f[2] * (f[1] + f[3])) / (2 * size);
        if (!(size > 0.01 * largest * largest && cosine < 0.7))
            continue;
        const double angle = acos(cosine);
        const double slope = (f[2] - f[0]) / (2 * sin(angle));
        cavity->wavenumber = angle / time_of(rung, 2);
        cavity->amplitude = hypot(f[1], slope);
        cavity->phase = atan2(f[1], slope);
        cavity->time = -remainder(cavity->phase, PM_PI) / cavity->wavenumber;
        return rung;
    }
    return RUNGS;
}

static bool follows(double gains[RUNGS][SAMPLES], int fitted_rung, const pm_cavity *cavity)
{
    enum { RUNGS_BEYOND = 3 };
    for (int rung = 0; rung < RUNGS && rung <= fitted_rung + RUNGS_BEYOND; rung++)
        for (int sample = 0; sample < SAMPLES; sample++) {
            const double angle = cavity->wavenumber * time_of(rung, sample) + cavity->phase;
            if (!(fabs(gains[rung][sample] - cavity->amplitude * sin(angle)) <=
                  1e-6 * cavity->amplitude + rounding))
                return false;
        }
    return fitted_rung < RUNGS;
}

/* Leaves the amplitude at zero if the cavity is off. */
static polymap_status measure(pm_host *host, pm_cavity *cavity)
{
    pm_particle probes[RUNGS * SAMPLES] = {0};
    for (int i = 0; i < RUNGS * SAMPLES; i++)
        probes[i].at[host->time] = time_of(i / SAMPLES, i % SAMPLES);
    PM_TRY(
        pm_host_track(host, probes, (size_t)RUNGS * SAMPLES, cavity->element, cavity->element + 1));
    if (pm_is_lost(&probes[1]))
        return pm_fail(
            host->context, POLYMAP_ENUMERIC,
            "the tracking function returns NaN for a particle on the axis of element %zu",
            cavity->element);
    double gains[RUNGS][SAMPLES], largest = 0;
    for (int i = 0; i < RUNGS * SAMPLES; i++) {
        gains[i / SAMPLES][i % SAMPLES] = probes[i].at[host->energy];
        largest = fmax(largest, fabs(probes[i].at[host->energy]));
    }
    if (largest > rounding && !follows(gains, fit_sinusoid(gains, largest, cavity), cavity))
        return pm_fail(host->context, POLYMAP_EUNSUPPORTED,
                       "element %zu is listed as a cavity, but the energy that it gives is not one "
                       "sinusoid of the time",
                       cavity->element);
    return POLYMAP_OK;
}

static int by_element(const void *left, const void *right)
{
    const size_t a = ((const pm_cavity *)left)->element, b = ((const pm_cavity *)right)->element;
    return (a > b) - (a < b);
}

polymap_status pm_measure_cavities(pm_host *host, const size_t *elements, size_t count)
{
    pm_cavity *cavities = host->cavities = pm_arena_alloc(host->arena, count, sizeof *cavities);
    if (!cavities)
        return pm_out_of_memory(host->context);
    for (size_t c = 0; c < count; c++) {
        if (elements[c] >= host->elements)
            return pm_fail(host->context, POLYMAP_EINVAL,
                           "a cavity is listed as number %zu, but the ring's elements are 0 to %zu",
                           elements[c], host->elements - 1);
        cavities[c].element = elements[c];
    }
    qsort(cavities, count, sizeof *cavities, by_element);
    for (size_t c = 0; c < count; c++) {
        pm_cavity cavity = cavities[c];
        if (c + 1 < count && cavities[c + 1].element == cavity.element)
            continue;
        PM_TRY(measure(host, &cavity));
        if (cavity.amplitude > 0)
            cavities[host->cavity_count++] = cavity;
    }
    return POLYMAP_OK;
}
