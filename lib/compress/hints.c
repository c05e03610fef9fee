#include "compress/hints.h"

#include <math.h>

size_t pm_place_reaching(const double *sums, size_t first, size_t end, double value)
{
    while (first + 1 < end) {
        const size_t middle = first + (end - first) / 2;
        *(sums[middle] < value ? &first : &end) = middle;
    }
    return end;
}

/* A magnet's own lens has W = x + i y at its middle. Each magnet is hinted as often as it kicks. */
static void aim_at_magnets(const pm_ring *ring, size_t first, size_t end, pm_trial_lens *hints)
{
    const double *kicks = ring->kicks;
    for (size_t h = 0; h < PM_HINTS; h++) {
        const double share = ((double)h + 0.5) / PM_HINTS;
        const size_t after = pm_place_reaching(kicks, first, end,
                                               kicks[first] + share * (kicks[end] - kicks[first]));
        pm_forms forms = {0};
        for (size_t place = after - 1; place <= after; place++)
            for (int k = 0; k < PM_RING_DIMENSION; k++) {
                const pm_matrix *frame = &ring->places[place].frame;
                forms.w[k] += frame->at[0][k] + I * frame->at[PM_VERTICAL][k];
            }
        hints[h] = (pm_trial_lens){.place = ((kicks[after - 1] + kicks[after]) / 2 - kicks[first]) /
                                            (kicks[end] - kicks[first])};
        (void)pm_aim_lens(&ring->space, &forms, &hints[h]);
    }
}

/* The middle of the widest gap between the hints' angles, which repeat after pi. */
static double idle_angle(const pm_trial_lens *hints, int aim)
{
    double angles[PM_HINTS];
    for (size_t h = 0; h < PM_HINTS; h++)
        angles[h] = remainder(hints[h].values[aim], PM_PI);
    pm_sort(angles, PM_HINTS);
    double widest = 0, middle = 0;
    for (size_t h = 0; h < PM_HINTS; h++) {
        const double gap = angles[h] - (h > 0 ? angles[h - 1] : angles[PM_HINTS - 1] - PM_PI);
        if (gap > widest) {
            widest = gap;
            middle = angles[h] - gap / 2;
        }
    }
    return middle;
}

/* A lens cannot aim within a few milliradians of pi / 2; see pm_limit_tilts. Yet that is just where
 * the strongest magnets are, seen from a collision point. */
void pm_find_hints(const pm_ring *ring, size_t first, size_t end, pm_trial_lens *hints,
                   pm_place *entrance, pm_place *exit)
{
    aim_at_magnets(ring, first, end, hints);
    pm_matrix back = pm_matrix_identity(PM_RING_DIMENSION);
    for (int q = 0; q < PM_TRANSVERSE; q += 2) {
        const int aim = PM_ANGLE_X + q / 2;
        const double turn = PM_PI / 2 - idle_angle(hints, aim);
        for (size_t h = 0; h < PM_HINTS; h++)
            hints[h].values[aim] += turn;
        back.at[q][q] = back.at[q + 1][q + 1] = cos(turn);
        back.at[q][q + 1] = sin(turn);
        back.at[q + 1][q] = -sin(turn);
    }
    *entrance =
        (pm_place){ring->places[first].orbit, pm_matrix_multiply(ring->places[first].frame, back)};
    *exit = (pm_place){ring->places[end].orbit, pm_matrix_multiply(ring->places[end].frame, back)};
}
