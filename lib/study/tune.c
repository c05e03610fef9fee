/* Laskar's method for one line: the maximum of the windowed Fourier integral, which a fast
 * transform brackets and Newton's method refines. */
#include "study/tune.h"

#include "base/call.h"

#include <math.h>

static double complex phasor(double turns)
{
    return cos(2 * PM_PI * turns) - sin(2 * PM_PI * turns) * I;
}

static double power_of(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* The bin with the most power. Decimation in frequency leaves the bins in bit-reversed order. */
static size_t strongest_bin(double complex *values, size_t size)
{
    for (size_t half = size / 2; half > 0; half /= 2)
        for (size_t k = 0; k < half; k++) {
            const double complex twiddle = phasor((double)k / (double)(2 * half));
            for (size_t i = k; i < size; i += 2 * half) {
                const double complex difference = values[i] - values[i + half];
                values[i] += values[i + half];
                values[i + half] = difference * twiddle;
            }
        }
    size_t best = 0;
    for (size_t i = 1; i < size; i++)
        best = power_of(values[i]) > power_of(values[best]) ? i : best;
    size_t bin = 0;
    for (size_t bit = 1; bit < size; bit *= 2)
        bin = 2 * bin + ((best & bit) != 0);
    return bin;
}

static double newton_step(const double complex *windowed, size_t count, double tune)
{
    const double complex advance = phasor(tune);
    double complex sums[3] = {0}; /* weighted by 1, n and n^2, from the middle */
    double complex phase = 1;
    for (size_t i = 0; i < count; i++) {
        const double n = (double)i - (double)count / 2;
        const double complex term = windowed[i] * phase;
        sums[0] += term;
        sums[1] += n * term;
        sums[2] += n * n * term;
        phase *= advance;
    }
    const double slope = cimag(conj(sums[0]) * sums[1]);
    const double curvature = creal(conj(sums[0]) * sums[2]) - power_of(sums[1]);
    return curvature > 0 ? slope / (2 * PM_PI * curvature) : copysign(INFINITY, slope);
}

double pm_window(size_t i, size_t count)
{
    const double hann = 1 - cos(2 * PM_PI * ((double)i + 0.5) / (double)count);
    return hann * hann;
}

double pm_strongest_line(const double complex *signal, size_t count, double complex *work)
{
    enum { MOST_STEPS = 20 };
    double complex *windowed = work;
    double complex *spectrum = work + count;
    double complex mean = 0;
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
        const double window = pm_window(i, count);
        windowed[i] = window;
        mean += window * (signal[i] - signal[0]);
        weight += window;
    }
    size_t size = 1;
    while (size < 2 * count)
        size *= 2;
    double total = 0;
    for (size_t i = 0; i < size; i++) {
        spectrum[i] = i < count ? (windowed[i] *= signal[i] - signal[0] - mean / weight) : 0;
        total += power_of(spectrum[i]);
    }
    if (!(total > 0) || isinf(total))
        return NAN;
    double tune = (double)strongest_bin(spectrum, size) / (double)size;
    const double most = 0.5 / (double)size;
    for (int i = 0; i < MOST_STEPS; i++) {
        const double step = fmax(-most, fmin(most, newton_step(windowed, count, tune)));
        tune += step;
        if (fabs(step) < 1e-14)
            break;
    }
    return tune - floor(tune);
}

const char *pm_tune_reason(pm_tune_outcome outcome)
{
    switch (outcome) {
    case PM_TUNE_NEAR_EDGE:
        return "too near an integer or a half for these turns to resolve; take more turns";
    case PM_TUNE_HIDDEN:
        return "no betatron line stands out from those of the synchrotron motion; take a larger "
               "betatron amplitude, or more turns";
    case PM_TUNE_SLOW_SYNCHROTRON:
        return "the tune swings with the energy, and the turns hold too little of a synchrotron "
               "period; take at least three periods";
    default:
        return "the plane does not move, or its motion is not finite";
    }
}

static polymap_status signal_tune(pm_call *call, const double *positions, const double *momenta,
                                  size_t count, double *tune)
{
    PM_REQUIRE(call->context, positions);
    PM_REQUIRE(call->context, tune);
    if (count < 16 || count > PM_MOST_SIGNAL)
        return pm_fail(call->context, POLYMAP_EINVAL, "a signal needs 16 to %d turns, not %zu",
                       PM_MOST_SIGNAL, count);
    double complex *signal = pm_arena_alloc(&call->scratch, 6 * count, sizeof *signal);
    if (!signal)
        return pm_out_of_memory(call->context);
    for (size_t i = 0; i < count; i++)
        signal[i] = positions[i] - (momenta ? momenta[i] : 0) * I;
    double complex *work = signal + count;
    const pm_tune found =
        pm_refine_line(signal, count, pm_strongest_line(signal, count, work), work);
    if (found.outcome == PM_TUNE_NEAR_EDGE)
        pm_note(call->context, "the tune is NaN: %s", pm_tune_reason(found.outcome));
    *tune = !momenta && found.value > 0.5 ? 1 - found.value : found.value;
    return POLYMAP_OK;
}

polymap_status polymap_signal_tune(polymap_context *context, const double *positions,
                                   const double *momenta, size_t count, double *tune)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, signal_tune(&call, positions, momenta, count, tune));
}
