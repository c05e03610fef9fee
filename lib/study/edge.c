/* Near 0 or 0.5, a line overlaps its mirror image, and near 0 the constant part too. So all three
 * are fitted at once, by least squares under a window. */
#include "study/tune.h"

#include "base/call.h"

#include <math.h>

/* In bins of 1 / count. From the last on, the window's main lobes are apart. */
static const double least_distance = 0.4, resolved_distance = 3, overlapping_distance = 6;

typedef struct {
    const double complex *signal;
    size_t count;
    double edge;
    double complex *work; /* the weights, and then the turning of the line */
} edge_fit;

typedef struct {
    double miss;     /* weighted squares */
    bool is_forward; /* the line is at +frequency, and its image at -frequency */
} line_fit;

/* About the middle turn the weights are even, so the sine is orthogonal to the other two. */
static line_fit fit_at(const edge_fit *job, double frequency)
{
    const double complex *weights = job->work;
    double complex *turning = job->work + job->count;
    const double complex advance = cexp(2 * PM_PI * I * frequency);
    double total = 0, mean_cosine = 0;
    double complex mean = 0;
    turning[0] = cexp(-PM_PI * I * frequency * (double)(job->count - 1));
    for (size_t i = 0; i < job->count; i++) {
        if (i > 0)
            turning[i] = turning[i - 1] * advance;
        total += creal(weights[i]);
        mean_cosine += creal(weights[i]) * creal(turning[i]);
        mean += creal(weights[i]) * job->signal[i];
    }
    mean_cosine /= total;
    mean /= total;
    double complex by_cosine = 0, by_sine = 0;
    double cosines = 0, sines = 0;
    for (size_t i = 0; i < job->count; i++) {
        const double weight = creal(weights[i]);
        const double cosine = creal(turning[i]) - mean_cosine, sine = cimag(turning[i]);
        by_cosine += weight * cosine * (job->signal[i] - mean);
        by_sine += weight * sine * (job->signal[i] - mean);
        cosines += weight * cosine * cosine;
        sines += weight * sine * sine;
    }
    by_cosine /= cosines;
    by_sine /= sines;
    line_fit fit = {0, cabs(by_cosine - I * by_sine) >= cabs(by_cosine + I * by_sine)};
    for (size_t i = 0; i < job->count; i++) {
        const double complex miss = job->signal[i] - mean -
                                    by_cosine * (creal(turning[i]) - mean_cosine) -
                                    by_sine * cimag(turning[i]);
        fit.miss += creal(weights[i]) * (creal(miss) * creal(miss) + cimag(miss) * cimag(miss));
    }
    return fit;
}

static double frequency_at(const edge_fit *job, double bins)
{
    return fabs(job->edge - bins / (double)job->count);
}

static void set_window(const edge_fit *job, int power)
{
    for (size_t i = 0; i < job->count; i++)
        job->work[i] = pow(pm_window(i, job->count), power);
}

/* The distance from the edge that fits best: a scan, and then golden sections. */
static double best_distance(const edge_fit *job)
{
    enum { STEPS = 28, SECTIONS = 50 };
    const double step = 0.25, golden = 0.6180339887498949;
    double best = step, least = INFINITY;
    for (int i = 1; i <= STEPS && i * step < (double)job->count / 2; i++) {
        const double miss = fit_at(job, frequency_at(job, i * step)).miss;
        if (miss < least) {
            least = miss;
            best = i * step;
        }
    }
    double far = best + step, near = best - step;
    double inside = near + golden * (far - near);
    least = fit_at(job, frequency_at(job, inside)).miss;
    for (int i = 0; i < SECTIONS; i++) {
        const double tried = near + golden * (inside - near);
        const double miss = fit_at(job, frequency_at(job, tried)).miss;
        if (miss < least) {
            far = inside;
            inside = tried;
            least = miss;
        } else {
            near = far;
            far = tried;
        }
    }
    return inside;
}

/* The amplitude of what changes its sign on every turn. */
static double complex alternating_part(const edge_fit *job)
{
    double complex sum = 0, total = 0;
    for (size_t i = 0; i < job->count; i++) {
        sum += job->work[i] * (i % 2 ? -1 : 1) * (job->signal[i] - job->signal[0]);
        total += job->work[i];
    }
    return sum / total;
}

pm_tune pm_refine_line(const double complex *signal, size_t count, double line,
                       double complex *work)
{
    if (isnan(line))
        return (pm_tune){NAN, PM_TUNE_NO_MOTION};
    const double rough_distance = fabs(remainder(line, 0.5)) * (double)count;
    if (rough_distance >= overlapping_distance)
        return (pm_tune){line, PM_TUNE_FOUND};
    const edge_fit job = {signal, count, fabs(line - 0.5) < 0.25 ? 0.5 : 0, work};
    /* What the fit lacks moves it differently under a narrower window. */
    set_window(&job, 2);
    const double narrow = best_distance(&job);
    const double complex narrow_part = alternating_part(&job);
    set_window(&job, 1);
    const double distance = best_distance(&job);
    if (job.edge > 0 && distance < least_distance &&
        cabs(alternating_part(&job) - narrow_part) < 1e-6 * cabs(narrow_part) &&
        rough_distance < 1e-4)
        return (pm_tune){0.5, PM_TUNE_FOUND};
    if (distance < least_distance ||
        (distance < resolved_distance && !(fabs(narrow - distance) < 5e-4 * distance)))
        return (pm_tune){NAN, PM_TUNE_NEAR_EDGE};
    const double frequency = frequency_at(&job, distance);
    return (pm_tune){fit_at(&job, frequency).is_forward ? frequency : 1 - frequency, PM_TUNE_FOUND};
}
