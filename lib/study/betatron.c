#include "study/betatron.h"

#include "map/motion.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

static double apart(double a, double b)
{
    return fabs(remainder(a - b, 1));
}

static double advance_at(const polymap_map *map, int plane, int coordinate, double offset)
{
    const pm_matrix floquet = pm_map_floquet(map);
    double point[PM_ROOM] = {0};
    for (int k = 0; k < map->dimension; k++)
        point[k] = map->orbit[k] + floquet.at[k][coordinate] * offset;
    const pm_matrix turn = pm_map_floquet_jacobian(map, point);
    const int q = 2 * plane;
    return atan2(turn.at[q][q + 1] - turn.at[q + 1][q], turn.at[q][q] + turn.at[q + 1][q + 1]) /
           (2 * PM_PI);
}

pm_expected_motion pm_expected_motion_of(const polymap_map *map)
{
    const double *tunes = map->optics.tunes;
    pm_expected_motion expected = {.tunes = {tunes[0], tunes[1]},
                                   .synchrotron_tune = pm_has_time(map->dimension)
                                                           ? apart(tunes[PM_LONGITUDINAL_PLANE], 0)
                                                           : NAN};
    if (isnan(expected.synchrotron_tune))
        return expected;
    double radii[PM_PLANE_ROOM];
    const double small = 1e-6 * polymap_variables_metre(map->variables);
    pm_optics_radii(&map->optics, map->variables, (const double[]){small, small, small}, radii);
    const double step = radii[PM_LONGITUDINAL_PLANE];
    for (int plane = 0; plane < 2; plane++)
        for (int k = PM_LONGITUDINAL; k < map->dimension; k++)
            expected.chromaticities[plane] +=
                (k == PM_LONGITUDINAL ? 1 : I) *
                remainder(advance_at(map, plane, k, step) - advance_at(map, plane, k, -step), 1) /
                (2 * step);
    return expected;
}

enum { DEGREE = 6, TERMS = (DEGREE + 1) * (DEGREE + 2) / 2 };

static void monomials_of(double complex point, double *monomials)
{
    monomials[0] = 1;
    for (int degree = 1, first = 1; degree <= DEGREE; first += ++degree) {
        for (int i = 0; i < degree; i++)
            monomials[first + i] = monomials[first - degree + i] * creal(point);
        monomials[first + degree] = monomials[first - 1] * cimag(point);
    }
}

/* Takes off the polynomial of another plane's coordinates that fits the signal best. That removes
 * all the lines which that plane drives, whether or not the turns resolve them. */
static void remove_driven(double complex *signal, const double complex *driver, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, cabs(driver[i]));
    double normal[TERMS][TERMS] = {{0}};
    double sums[2][TERMS] = {{0}};
    double monomials[TERMS];
    for (size_t i = 0; i < count; i++) {
        const double weight = pm_window(i, count);
        monomials_of(driver[i] / largest, monomials);
        for (size_t j = 0; j < TERMS; j++)
            pm_series_add(j + 1, weight * monomials[j], monomials, normal[j]);
        pm_series_add(TERMS, weight * creal(signal[i]), monomials, sums[0]);
        pm_series_add(TERMS, weight * cimag(signal[i]), monomials, sums[1]);
    }
    /* The driver runs on a curve, on which many polynomials are alike. */
    for (size_t j = TERMS; j-- > 0;)
        normal[j][j] += 1e-12 * normal[0][0];
    if (!(largest > 0) || LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'U', TERMS, 2, (double *)normal,
                                             TERMS, (double *)sums, TERMS) != 0)
        return;
    for (size_t i = 0; i < count; i++) {
        monomials_of(driver[i] / largest, monomials);
        signal[i] -=
            pm_series_dot(TERMS, sums[0], monomials) + I * pm_series_dot(TERMS, sums[1], monomials);
    }
}

static bool is_harmonic(double line, double fundamental, int highest, double tolerance)
{
    for (int m = -highest; m <= highest; m++)
        if (m != 0 && apart(line, m * fundamental) < tolerance)
            return true;
    return false;
}

typedef struct {
    const pm_expected_motion *expected;
    int plane;
    size_t count;
    double complex *own, *work;
    const double complex *other, *longitudinal;
} analysis;

static bool is_synchrotron_line(const analysis *job, double line, int highest)
{
    const double bin = 1 / (double)job->count;
    const double small_amplitude_tune = job->expected->synchrotron_tune;
    if (!(apart(line, 0) < highest * small_amplitude_tune + 3 * bin) ||
        apart(line, job->expected->tunes[job->plane]) < 2 * bin)
        return false;
    const double tune = apart(pm_strongest_line(job->longitudinal, job->count, job->work), 0);
    /* Otherwise it is the betatron motion that drives the longitudinal plane. */
    if (!(tune < 1.2 * small_amplitude_tune + 3 * bin))
        return false;
    return tune < 4 * bin || is_harmonic(line, tune, highest, bin);
}

/* A plane that starts nearly at rest may show the other's lines most. Within the usual shift from
 * its linear tune, though, such a line is its own, locked on a resonance. */
static double beside_other_plane(const analysis *job, double line)
{
    const double usual_shift = 0.05;
    const double shift = apart(line, job->expected->tunes[job->plane]);
    if (!(shift > usual_shift) ||
        !is_harmonic(line, pm_strongest_line(job->other, job->count, job->work), 3,
                     0.1 / (double)job->count))
        return line;
    double complex *rest = job->work + (PM_BETATRON_WORK - 1) * job->count;
    memcpy(rest, job->own, job->count * sizeof *rest);
    remove_driven(rest, job->other, job->count);
    const double next = pm_strongest_line(rest, job->count, job->work);
    if (!(apart(next, job->expected->tunes[job->plane]) < shift / 2))
        return line;
    memcpy(job->own, rest, job->count * sizeof *rest);
    return next;
}

/* The mean advance of the phase in a turn, or NaN if the signal does not circle its mean plainly.
 */
static double mean_advance(const double complex *signal, size_t count, double line)
{
    double complex mean = 0;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = pm_window(i, count);
        mean += weight * signal[i];
        total += weight;
    }
    mean /= total;
    const double complex back = cexp(-2 * PM_PI * I * line);
    double sum = 0;
    total = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        const double step = carg((signal[i + 1] - mean) * conj(signal[i] - mean) * back);
        if (!(fabs(step) < PM_PI / 2))
            return NAN;
        const double weight = pm_window(i, count - 1);
        sum += weight * step;
        total += weight;
    }
    return line + sum / total / (2 * PM_PI);
}

/* Chromaticity splits the line into sidebands, one of which may be the strongest. The tune is then
 * the mean advance of the phase, less what the energy's mean over these turns adds to that. */
static pm_tune tune_of_span(const analysis *job, size_t first, size_t count, double line)
{
    const double negligible_swing = 1e-4, fewest_periods = 1.5, resolving_periods = 6;
    const double synchrotron_tune = job->expected->synchrotron_tune;
    pm_tune tune = pm_refine_line(job->own + first, count, line, job->work);
    if (tune.outcome != PM_TUNE_FOUND || isnan(synchrotron_tune))
        return tune;
    const double complex chromaticity = job->expected->chromaticities[job->plane];
    double swing = 0, shift = 0, total = 0;
    const double periods = synchrotron_tune * (double)count;
    for (size_t i = 0; periods < resolving_periods && i < count; i++) {
        const double complex change = chromaticity * job->longitudinal[first + i];
        const double weight = pm_window(i, count);
        swing = fmax(swing, cabs(change));
        shift += weight * creal(change);
        total += weight;
    }
    const bool is_unresolved = swing > negligible_swing;
    if (is_unresolved && periods < fewest_periods)
        return (pm_tune){NAN, PM_TUNE_SLOW_SYNCHROTRON};
    const double advance = mean_advance(job->own + first, count, tune.value);
    if (is_unresolved && !isnan(advance))
        tune.value = advance - shift / total;
    else if (periods >= resolving_periods && apart(advance, tune.value) > synchrotron_tune / 4 &&
             fabs(remainder(advance, 0.5)) * (double)count > 3)
        tune.value = advance;
    tune.value -= floor(tune.value);
    return tune;
}

void pm_betatron_tunes(const pm_expected_motion *expected, double complex *signals, size_t count,
                       int plane, double complex *work, pm_tune *tunes)
{
    const analysis job = {.expected = expected,
                          .plane = plane,
                          .count = count,
                          .own = signals + (size_t)plane * count,
                          .work = work,
                          .other = signals + (size_t)(1 - plane) * count,
                          .longitudinal = signals + PM_LONGITUDINAL_PLANE * count};
    double line = pm_strongest_line(job.own, count, work);
    if (is_synchrotron_line(&job, line, DEGREE)) {
        remove_driven(job.own, job.longitudinal, count);
        line = pm_strongest_line(job.own, count, work);
        if (is_synchrotron_line(&job, line, 2 * DEGREE)) {
            tunes[0] = tunes[1] = tunes[2] = (pm_tune){NAN, PM_TUNE_HIDDEN};
            return;
        }
    }
    tunes[0] = tune_of_span(&job, 0, count, beside_other_plane(&job, line));
    const size_t half = count / 2;
    for (size_t i = 0; i < 2; i++)
        tunes[1 + i] =
            tune_of_span(&job, i * half, half, pm_strongest_line(job.own + i * half, half, work));
}
