#include "lie/stable_orbit.h"

#include "base/checks.h"
#include "lie/damping.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Gives each plane's phase advance, in turns from 0 to 0.5, in no particular sequence. */
static bool find_advances(const pm_matrix *matrix, int size, double most_growth, double *advances)
{
    enum { WORK = 16 * PM_ROOM };
    const double least_sine = 1e-7;
    double columns[PM_ROOM * PM_ROOM];
    double real[PM_ROOM];
    double imaginary[PM_ROOM];
    double work[WORK];
    for (int i = 0; i < size * size; i++)
        columns[i] = matrix->at[i % size][i / size];
    if (!pm_all_finite(columns, (size_t)size * (size_t)size) ||
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', size, columns, size, real, imaginary, NULL,
                           1, NULL, 1, work, WORK) != 0)
        return false;
    for (int i = 0; i < size; i += 2) {
        if (!(imaginary[i] > least_sine && hypot(real[i], imaginary[i]) < 1 + most_growth))
            return false;
        advances[i / 2] = atan2(imaginary[i], real[i]) / (2 * PM_PI);
    }
    return true;
}

bool pm_is_stable(const pm_matrix *matrix, int size)
{
    return find_advances(matrix, size, 1e-3, (double[PM_PLANE_ROOM]){0});
}

void pm_note_missing_tunes(polymap_context *context, const pm_matrix *matrix, int kept_energy)
{
    /* A cavity where there is dispersion leaves the transverse block not quite symplectic. */
    const double growth_of_a_block = 1e-2;
    const int size = pm_oscillating(matrix->dimension, kept_energy);
    double advances[PM_PLANE_ROOM] = {0};
    if (find_advances(matrix, size, 1e-3, advances)) {
        double nearest = 1;
        for (int plane = 0; plane < size / 2; plane++)
            nearest = fmin(nearest, fabs(remainder(advances[plane], 0.5)));
        pm_note(context,
                "no tunes are given: one is within %.2g of an integer or a half, where the beta "
                "function says nothing about a beam",
                nearest);
    } else if (pm_has_rf(matrix->dimension, kept_energy) &&
               find_advances(matrix, PM_TRANSVERSE, growth_of_a_block, advances)) {
        pm_note(context,
                "no tunes are given: the longitudinal motion is not stable, and no stable closed "
                "orbit is in reach. If this is a ring, check the RF's phase for the side of "
                "transition that it is on, and that the voltage makes up for any loss or slip");
    }
}

/* Moves `point` to the closed orbit that Newton's method finds from it. `jacobian` gets the matrix
 * there. */
static polymap_status try_from(const pm_ring *ring, const double *guess, double *point,
                               pm_matrix *jacobian, bool *found)
{
    const int size = pm_oscillating(ring->dimension, ring->kept_energy);
    const polymap_status status = pm_close_orbit(NULL, ring->linearise, ring->subject, size, point);
    *found = false;
    if (status != POLYMAP_OK)
        return status == POLYMAP_ENUMERIC ? POLYMAP_OK : status;
    *jacobian = pm_matrix_identity(ring->dimension);
    PM_TRY(ring->linearise(ring->subject, point, (double[PM_ROOM]){0}, jacobian));
    if (ring->radiates)
        *jacobian = pm_symplectic_part(*jacobian);
    *found = hypot(point[0] - guess[0], point[PM_VERTICAL] - guess[PM_VERTICAL]) < ring->reach &&
             pm_is_stable(jacobian, size);
    return POLYMAP_OK;
}

/* The times of the scan lie on both sides of the guess, from 10 micrometres to 10 kilometres away,
 * and each a tenth farther than the last. So it resolves the nearest bucket at any RF frequency. */
enum { SCAN_STEPS = 220, SCAN_POINTS = 2 * SCAN_STEPS + 1 };

static double scan_offset(const pm_ring *ring, int step)
{
    const double distance = 1e-5 * polymap_variables_metre(ring->variables) * pow(1.1, abs(step));
    return step == 0 ? 0 : copysign(distance, step);
}

/* Tries each time at which a turn's gain of energy changes its sign, the nearest first. */
static polymap_status scan_time(const pm_ring *ring, const double *guess, double *point,
                                bool *found)
{
    enum { MOST_TRIES = 6 };
    const int energy = polymap_variables_energy(ring->variables);
    const int time = pm_conjugate(energy);
    double start[PM_ROOM];
    memcpy(start, guess, sizeof start);
    const polymap_status status =
        pm_close_orbit(NULL, ring->linearise, ring->subject, PM_TRANSVERSE, start);
    if (status != POLYMAP_OK)
        return status == POLYMAP_ENUMERIC ? POLYMAP_OK : status;
    double rows[SCAN_POINTS][PM_RING_DIMENSION];
    for (int i = 0; i < SCAN_POINTS; i++) {
        memcpy(rows[i], start, sizeof rows[i]);
        rows[i][time] += scan_offset(ring, i - SCAN_STEPS);
    }
    PM_TRY(ring->turn(ring->subject, (double *)rows, SCAN_POINTS));
    for (int i = 0, tries = 0; i < 2 * SCAN_STEPS && tries < MOST_TRIES && !*found; i++) {
        const int side = i % 2 ? -1 : 1;
        const int inner = side * (i / 2);
        const double inner_gain = rows[SCAN_STEPS + inner][energy] - start[energy];
        const double outer_gain = rows[SCAN_STEPS + inner + side][energy] - start[energy];
        if (!(inner_gain * outer_gain <= 0) || outer_gain == inner_gain)
            continue;
        const double share = inner_gain / (inner_gain - outer_gain);
        memcpy(point, start, sizeof start);
        point[time] +=
            (1 - share) * scan_offset(ring, inner) + share * scan_offset(ring, inner + side);
        pm_matrix jacobian;
        PM_TRY(try_from(ring, guess, point, &jacobian, found));
        tries++;
    }
    return POLYMAP_OK;
}

/* Where the RF has much the same slope at the guess as at the orbit, Newton's method has not leapt
 * to another bucket. */
static polymap_status is_in_own_bucket(const pm_ring *ring, const double *guess,
                                       const pm_matrix *at_orbit, bool *own)
{
    const int energy = polymap_variables_energy(ring->variables);
    pm_matrix at_guess = pm_matrix_identity(ring->dimension);
    PM_TRY(ring->linearise(ring->subject, guess, (double[PM_ROOM]){0}, &at_guess));
    *own = at_guess.at[energy][pm_conjugate(energy)] / at_orbit->at[energy][pm_conjugate(energy)] >
           0.8;
    return POLYMAP_OK;
}

polymap_status pm_find_stable_orbit(const pm_ring *ring, double *orbit, bool *found)
{
    double point[PM_ROOM];
    memcpy(point, orbit, sizeof point);
    pm_matrix jacobian;
    PM_TRY(try_from(ring, orbit, point, &jacobian, found));
    bool is_settled = !ring->turn || !pm_has_rf(ring->dimension, ring->kept_energy);
    if (*found && !is_settled)
        PM_TRY(is_in_own_bucket(ring, orbit, &jacobian, &is_settled));
    if (!is_settled) {
        double nearest[PM_ROOM];
        bool has_nearest = false;
        PM_TRY(scan_time(ring, orbit, nearest, &has_nearest));
        if (has_nearest)
            memcpy(point, nearest, sizeof point);
        *found = *found || has_nearest;
    }
    if (*found)
        memcpy(orbit, point, sizeof point);
    return POLYMAP_OK;
}
