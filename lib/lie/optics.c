#include "lie/optics.h"

#include "base/checks.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Nearer to an integer or a half than this sine of the phase advance, the beta function says
 * nothing about the beam. Synchrotron tunes are small by nature. */
static double least_sine(int plane)
{
    return plane < PM_LONGITUDINAL_PLANE ? 1e-3 : 1e-7;
}

static const double most_growth = 1e-3;

/* An eigenvector q + i p, scaled so that q and p are the columns of a plane of the frame. */
typedef struct {
    double q[PM_ROOM], p[PM_ROOM];
    double advance;
} mode;

static double plane_area(const double *a, const double *b, int plane)
{
    return a[2 * plane] * b[2 * plane + 1] - a[2 * plane + 1] * b[2 * plane];
}

static double area(const double *a, const double *b, int planes)
{
    double sum = 0;
    for (int plane = 0; plane < planes; plane++)
        sum += plane_area(a, b, plane);
    return sum;
}

static bool find_modes(pm_matrix matrix, int size, mode *modes)
{
    enum { WORK = 16 * PM_ROOM };
    double columns[PM_ROOM * PM_ROOM];
    double real[PM_ROOM];
    double imaginary[PM_ROOM];
    double vectors[PM_ROOM][PM_ROOM] = {{0}};
    double work[WORK];
    for (int i = 0; i < size * size; i++)
        columns[i] = matrix.at[i % size][i / size];
    if (!pm_all_finite(columns, (size_t)size * (size_t)size) ||
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'V', size, columns, size, real, imaginary, NULL,
                           1, (double *)vectors, PM_ROOM, work, WORK) != 0)
        return false;
    for (int i = 0; i < size; i += 2) {
        if (!(imaginary[i] > 0 && fabs(hypot(real[i], imaginary[i]) - 1) < most_growth))
            return false;
        mode *found = &modes[i / 2];
        const double sense = copysign(1, area(vectors[i], vectors[i + 1], size / 2));
        for (int k = 0; k < size; k++) {
            found->q[k] = vectors[i][k];
            found->p[k] = sense * vectors[i + 1][k];
        }
        found->advance = atan2(sense * imaginary[i], real[i]);
    }
    return true;
}

/* Symplectic Gram-Schmidt: equal tunes leave their eigenvectors mixed. */
static bool orthonormalise(mode *modes, int planes)
{
    for (int m = 0; m < planes; m++) {
        double *columns[2] = {modes[m].q, modes[m].p};
        for (int earlier = 0; earlier < m; earlier++)
            for (int c = 0; c < 2; c++) {
                const double along_q = area(columns[c], modes[earlier].p, planes);
                const double along_p = area(modes[earlier].q, columns[c], planes);
                pm_series_add(2 * (size_t)planes, -along_q, modes[earlier].q, columns[c]);
                pm_series_add(2 * (size_t)planes, -along_p, modes[earlier].p, columns[c]);
            }
        const double size = area(modes[m].q, modes[m].p, planes);
        if (!(size > 1e-9))
            return false;
        for (int k = 0; k < 2 * planes; k++) {
            modes[m].q[k] /= sqrt(size);
            modes[m].p[k] /= sqrt(size);
        }
    }
    return true;
}

/* Gives each plane, the longitudinal one first, the mode that lies most in it. */
static void sort_modes(mode *modes, int planes)
{
    for (int plane = planes - 1; plane > 0; plane--)
        for (int m = 0; m < plane; m++)
            if (plane_area(modes[m].q, modes[m].p, plane) >
                plane_area(modes[plane].q, modes[plane].p, plane)) {
                const mode moved = modes[m];
                modes[m] = modes[plane];
                modes[plane] = moved;
            }
}

static bool is_uncoupled(const pm_matrix *matrix, int plane)
{
    for (int i = 0; i < matrix->dimension; i++)
        for (int j = 0; j < matrix->dimension; j++)
            if ((i / 2 == plane) != (j / 2 == plane) && matrix->at[i][j] != 0)
                return false;
    return true;
}

/* Exact zeros are worth keeping: they carry mid-plane symmetry through to the kicks. */
static void keep_zeros(const pm_matrix *matrix, pm_matrix *frame)
{
    for (int i = 0; i < matrix->dimension; i++)
        for (int j = 0; j < matrix->dimension; j++)
            if (i / 2 != j / 2 && (is_uncoupled(matrix, i / 2) || is_uncoupled(matrix, j / 2)))
                frame->at[i][j] = 0;
}

static bool floquet_form(pm_matrix matrix, int size, pm_optics *optics)
{
    const int planes = size / 2;
    mode modes[PM_PLANE_ROOM] = {0};
    if (!find_modes(matrix, size, modes) || !orthonormalise(modes, planes))
        return false;
    sort_modes(modes, planes);
    pm_optics found = *optics;
    for (int plane = 0; plane < planes; plane++) {
        const mode *own = &modes[plane];
        if (fabs(sin(own->advance)) < least_sine(plane))
            return false;
        const double phase = atan2(own->p[2 * plane], own->q[2 * plane]);
        for (int k = 0; k < size; k++) {
            found.frame.at[k][2 * plane] = cos(phase) * own->q[k] + sin(phase) * own->p[k];
            found.frame.at[k][2 * plane + 1] = cos(phase) * own->p[k] - sin(phase) * own->q[k];
        }
        found.frame.at[2 * plane][2 * plane + 1] = 0;
        found.tunes[plane] = own->advance / (2 * PM_PI) + (own->advance < 0);
    }
    *optics = found;
    return true;
}

static void add_dispersion(const pm_matrix *matrix, pm_optics *optics)
{
    const int energy = optics->kept_energy;
    pm_matrix closure = pm_matrix_identity(PM_TRANSVERSE);
    double dispersion[PM_ROOM] = {0};
    for (int i = 0; i < 4; i++) {
        dispersion[i] = matrix->at[i][energy];
        for (int j = 0; j < 4; j++)
            closure.at[i][j] -= matrix->at[i][j];
    }
    if (!pm_matrix_invert(closure, &closure))
        return;
    pm_matrix_apply(&closure, 4, dispersion, dispersion);
    optics->frame = pm_matrix_multiply(pm_dispersion_matrix(dispersion, energy), optics->frame);
}

pm_matrix pm_dispersion_matrix(const double *dispersion, int energy)
{
    pm_matrix matrix = pm_matrix_identity(PM_RING_DIMENSION);
    for (int i = 0; i < 4; i++) {
        matrix.at[i][energy] = dispersion[i];
        matrix.at[pm_conjugate(energy)][pm_conjugate(i)] =
            -pm_bracket_sign(energy) * pm_bracket_sign(i) * dispersion[i];
    }
    return matrix;
}

void pm_set_twiss(pm_matrix *frame, int plane, double beta, double alpha)
{
    const int q = 2 * plane;
    frame->at[q][q] = sqrt(beta);
    frame->at[q + 1][q] = -alpha / sqrt(beta);
    frame->at[q + 1][q + 1] = 1 / sqrt(beta);
}

/* Without a Floquet form, each plane gets its own Twiss values if it is stable alone, and else the
 * beta that balances its drift against its focusing. */
static void balance_plane(const pm_matrix *matrix, int plane, pm_matrix *frame)
{
    const int q = 2 * plane;
    const double drift = matrix->at[q][q + 1];
    const double focusing = matrix->at[q + 1][q];
    const double asymmetry = (matrix->at[q][q] - matrix->at[q + 1][q + 1]) / 2;
    const double sine_squared = -drift * focusing - asymmetry * asymmetry;
    if (sine_squared > least_sine(plane) * least_sine(plane) && isfinite(sine_squared)) {
        const double sine = copysign(sqrt(sine_squared), drift);
        pm_set_twiss(frame, plane, drift / sine, asymmetry / sine);
        return;
    }
    const double negligible = 1e-6;
    double beta = 1;
    if (fabs(drift) > negligible && fabs(focusing) > negligible)
        beta = sqrt(fabs(drift / focusing));
    else if (2 * plane < pm_transverse(matrix->dimension))
        beta = fmax(1, fabs(drift));
    pm_set_twiss(frame, plane, fmin(fmax(beta, 1e-2), 1e4), 0);
}

pm_optics pm_optics_of(pm_matrix matrix, int dimension, int kept_energy)
{
    pm_optics optics = {dimension, kept_energy, pm_matrix_identity(dimension), {0}};
    for (int plane = 0; plane < PM_PLANE_ROOM; plane++)
        optics.tunes[plane] = NAN;
    const int size = pm_oscillating(dimension, kept_energy);
    if (floquet_form(matrix, size, &optics)) {
        if (kept_energy != PM_NO_ENERGY)
            add_dispersion(&matrix, &optics);
        keep_zeros(&matrix, &optics.frame);
    } else {
        for (int plane = 0; plane < size / 2 && plane < PM_PLANE_ROOM; plane++)
            balance_plane(&matrix, plane, &optics.frame);
    }
    return optics;
}

void pm_optics_radii(const pm_optics *optics, polymap_variables variables, const double *region,
                     double *radii)
{
    const bool is_wide = optics->dimension > PM_RING_DIMENSION;
    const size_t transverse = is_wide ? (size_t)optics->dimension : PM_TRANSVERSE;
    for (int plane = 0; plane < 2; plane++) {
        const double *row = optics->frame.at[2 * plane];
        radii[plane] = region[plane] / sqrt(pm_series_dot(transverse, row, row));
    }
    const double *row = optics->frame.at[pm_energy(variables, optics->kept_energy)];
    radii[2] = region[2] / (is_wide ? 1 : hypot(row[4], row[5]));
}

void pm_optics_region(const pm_optics *optics, polymap_variables variables, const double *radii,
                      double *region)
{
    double unit_radii[PM_REGION_SIZES];
    pm_optics_radii(optics, variables, (const double[]){1, 1, 1}, unit_radii);
    for (int plane = 0; plane < PM_REGION_SIZES; plane++)
        region[plane] = radii[plane] / unit_radii[plane];
}
