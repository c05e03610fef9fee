/* Amplitudes and errors, in units of the stable volume. */
#include "compress/ring.h"

#include <math.h>
#include <stdlib.h>

static int ascending(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

void pm_sort(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
}

double pm_quantile(double *values, size_t count, double share)
{
    pm_sort(values, count);
    return count > 0 ? values[(size_t)(share * (double)count)] : INFINITY;
}

double pm_error_between(const pm_ring *ring, const pm_particle *these, const pm_particle *those,
                        size_t count)
{
    double squares[2] = {0};
    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < PM_RING_DIMENSION; k++) {
            const double miss = ring->weights.at[k][k] * (these[i].at[k] - those[i].at[k]);
            squares[k >= PM_LONGITUDINAL] += miss * miss;
        }
    return isfinite(squares[0] + squares[1]) ? sqrt(fmax(squares[0], squares[1]) / (double)count)
                                             : INFINITY;
}

double pm_error_unit(const pm_ring *ring, const pm_particle *point)
{
    return hypot(pm_amplitude(ring, point), ring->usual_amplitude) / sqrt(2);
}

double pm_amplitude(const pm_ring *ring, const pm_particle *point)
{
    pm_particle u = *point;
    pm_into_frame(&ring->start, &u, 1);
    double square = 0;
    for (int k = 0; k < PM_TRANSVERSE; k++)
        square += pow(ring->weights.at[k][k] * u.at[k], 2);
    return sqrt(square);
}

/* A weak ring is fitted in long sections, whose error rises steeply with the amplitude. The few
 * outermost points, mostly on their way to being lost, would then take nearly all of the lenses. */
void pm_rank_points(pm_ring *ring, double share)
{
    const double weak = 10, strength = ring->strength[ring->host->elements] * ring->host->periods;
    for (size_t i = 0; i < ring->count; i++)
        ring->importance[i] = pm_amplitude(ring, &ring->training[i]);
    ring->usual_amplitude = pm_quantile(ring->importance, ring->count, 0.5);
    const double knee = share * pm_quantile(ring->importance, ring->count, 0.9) *
                        pow(fmax(strength / weak, 1), 1.5);
    for (size_t i = 0; i < ring->count; i++) {
        const pm_particle *point = &ring->training[i];
        ring->importance[i] =
            exp(-pow(pm_amplitude(ring, point) / knee, 3)) / pm_error_unit(ring, point);
    }
}
