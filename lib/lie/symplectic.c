#include "lie/symplectic.h"

#include "base/variables.h"

#include <math.h>

double pm_largest_entry(const pm_matrix *matrix)
{
    double largest = 0;
    for (int i = 0; i < matrix->dimension; i++)
        for (int j = 0; j < matrix->dimension; j++) {
            const double entry = fabs(matrix->at[i][j]);
            largest = isnan(entry) ? INFINITY : fmax(largest, entry);
        }
    return largest;
}

/* The identity exactly when the matrix is symplectic. */
static pm_matrix undone(pm_matrix matrix)
{
    return pm_matrix_multiply(pm_matrix_symplectic_inverse(matrix), matrix);
}

static pm_matrix in_own_frame(pm_matrix matrix, int dimension, int kept_energy)
{
    const pm_matrix frame = pm_optics_of(matrix, dimension, kept_energy).frame;
    return pm_matrix_multiply(pm_matrix_symplectic_inverse(frame),
                              pm_matrix_multiply(matrix, frame));
}

double pm_matrix_defect(pm_matrix matrix, int dimension, int kept_energy)
{
    const pm_matrix framed = in_own_frame(matrix, dimension, kept_energy);
    /* Each entry is judged against the products that cancel in it, where those exceed one. */
    pm_matrix miss = undone(framed);
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++) {
            double size = 0;
            for (int k = 0; k < dimension; k++)
                size += fabs(framed.at[pm_conjugate(k)][pm_conjugate(i)] * framed.at[k][j]);
            miss.at[i][j] = (miss.at[i][j] - (i == j)) / fmax(1, size);
        }
    return pm_largest_entry(&miss);
}

pm_matrix pm_matrix_magnitudes(pm_matrix matrix)
{
    for (int i = 0; i < matrix.dimension; i++)
        for (int j = 0; j < matrix.dimension; j++)
            matrix.at[i][j] = fabs(matrix.at[i][j]);
    return matrix;
}

/* In the frame A, an error E changes M^-1 M by (M A)^-1 E A, and by the adjoint of that. */
double pm_defect_of_errors(pm_matrix matrix, int kept_energy, pm_matrix errors)
{
    const pm_matrix frame = pm_optics_of(matrix, matrix.dimension, kept_energy).frame;
    const pm_matrix back = pm_matrix_symplectic_inverse(pm_matrix_multiply(matrix, frame));
    const pm_matrix bound = pm_matrix_multiply(
        pm_matrix_magnitudes(back), pm_matrix_multiply(errors, pm_matrix_magnitudes(frame)));
    const double defect = 2 * pm_largest_entry(&bound);
    return isfinite(defect) ? defect : 0;
}

void pm_note_repair(polymap_context *context, pm_matrix matrix, int kept_energy, double explained)
{
    /* Damping times of a thousand million turns, and other defects that no user would mind. */
    const double least_rate = fmax(1e-9, explained / 2);
    const double least_defect = fmax(1e-5, explained);
    const double defect = pm_matrix_defect(matrix, matrix.dimension, kept_energy);
    const pm_matrix areas = undone(in_own_frame(matrix, matrix.dimension, kept_energy));
    char times[256] = "";
    size_t used = 0;
    double total_rate = 0;
    double total_size = 0;
    const int planes = pm_oscillating(matrix.dimension, kept_energy) / 2;
    for (int plane = 0; plane < planes; plane++) {
        /* An amplitude shrinks as the root of its plane's area. */
        const double rate = -log(areas.at[2 * plane][2 * plane]) / 2;
        const char *name = plane == 0                      ? "x"
                           : plane == 1                    ? "y"
                           : pm_has_time(matrix.dimension) ? "the longitudinal plane"
                                                           : pm_coordinate_name(2 * plane);
        total_rate += rate;
        total_size += fabs(rate);
        if (fabs(rate) > least_rate / 4)
            used += pm_format(times + used, sizeof times - used, "%s%.5g turns in %s",
                              used ? ", " : "", 1 / rate, name);
    }
    if (total_rate > fmax(least_rate, fmax(total_size / 2, defect / 20)))
        pm_note(context,
                "areas shrink, as with radiation damping, and that was removed; the damping times "
                "were %s. To keep them, build with --radiation keep "
                "(polymap_options_set_radiation), or damp in a callback",
                times);
    else if (defect > least_defect)
        pm_note(context,
                "the linear part had a symplectic defect of %.2g, more than rounding explains; it "
                "was repaired",
                defect);
}

static pm_matrix with_sign_flipped(pm_matrix matrix, int variable)
{
    for (int k = 0; k < matrix.dimension; k++) {
        matrix.at[variable][k] = -matrix.at[variable][k];
        matrix.at[k][variable] = -matrix.at[k][variable];
    }
    return matrix;
}

/* The matrix with its variables in pairs, if they came as `planes` positions and then momenta. */
static pm_matrix paired(pm_matrix matrix, int planes)
{
    int from[PM_ROOM];
    for (int k = 0; k < matrix.dimension; k++)
        from[k] = k < 2 * planes ? k / 2 + k % 2 * planes : k;
    pm_matrix sorted = matrix;
    for (int i = 0; i < matrix.dimension; i++)
        for (int j = 0; j < matrix.dimension; j++)
            sorted.at[i][j] = matrix.at[from[i]][from[j]];
    return sorted;
}

/* A pair that was swapped or given a wrong sign as well does not hide the sequence. */
static bool fits_once_paired(pm_matrix matrix, int planes, double defect)
{
    const pm_matrix sorted = paired(matrix, planes);
    const pm_matrix flipped = with_sign_flipped(sorted, sorted.dimension - 1);
    return fmin(pm_matrix_defect(sorted, sorted.dimension, PM_NO_ENERGY),
                pm_matrix_defect(flipped, sorted.dimension, PM_NO_ENERGY)) < defect / 30;
}

static pm_matrix transverse_part(pm_matrix matrix)
{
    pm_matrix part = pm_matrix_identity(PM_TRANSVERSE);
    for (int i = 0; i < part.dimension; i++)
        for (int j = 0; j < part.dimension; j++)
            part.at[i][j] = matrix.at[i][j];
    return part;
}

const char pm_positions_first[] = "the coordinates are in the order x, y, z, px, py, pz; put them "
                                  "in the order x, px, y, py, z, pz";

const char *pm_misplaced_coordinates(pm_matrix matrix, int kept_energy, double defect)
{
    const int dimension = matrix.dimension;
    static const char *const wrong_sign[PM_REGION_SIZES] = {
        "the first plane has a wrong sign, or its pair is swapped",
        "the second plane has a wrong sign, or its pair is swapped",
        "the time or the energy has a wrong sign, or the two are swapped"};
    if (dimension >= PM_TRANSVERSE && fits_once_paired(matrix, 2, defect))
        return "the coordinates are in the order x, y, px, py; put them in the order x, px, y, py";
    if (pm_has_time(dimension) && fits_once_paired(matrix, 3, defect))
        return pm_positions_first;
    if (dimension > PM_RING_DIMENSION && fits_once_paired(matrix, dimension / 2, defect))
        return "all the positions come first; put the coordinates in the order q1, p1, q2, p2, ...";
    for (int plane = dimension / 2 - 1; plane >= 0; plane--)
        if (pm_matrix_defect(with_sign_flipped(matrix, 2 * plane), dimension, kept_energy) <
            defect / 100)
            return plane < 2 || pm_has_time(dimension)
                       ? wrong_sign[plane]
                       : "a plane has a wrong sign, or its pair is swapped";
    return NULL;
}

static const char *likely_cause(pm_matrix matrix, int dimension, int kept_energy, double defect)
{
    const char *misplaced = pm_misplaced_coordinates(matrix, kept_energy, defect);
    if (misplaced)
        return misplaced;
    pm_matrix inverse;
    if (!pm_matrix_invert(matrix, &inverse))
        return "its linear part is singular or missing";
    if (pm_has_time(dimension) &&
        pm_matrix_defect(transverse_part(matrix), 4, PM_NO_ENERGY) < defect / 100)
        return "the time and the energy are not a canonical pair, have different units, or are "
               "damped";
    const pm_matrix areas = undone(matrix);
    double shrinking = 0;
    double growing = 0;
    for (int i = 0; i < dimension; i++) {
        shrinking = fmax(shrinking, 1 - areas.at[i][i]);
        growing = fmax(growing, areas.at[i][i] - 1);
    }
    if (shrinking > defect / 3 && growing < shrinking / 10)
        return "areas shrink, as with radiation damping or acceleration, or a term is wrong; "
               "--radiation keep (polymap_options_set_radiation) takes a damped map";
    return "a term is wrong, or the variables are not canonical pairs in the order x, px, y, py "
           "(slopes for momenta, or mixed units)";
}

polymap_status pm_repair_matrix(polymap_context *context, const char *subject, int dimension,
                                int kept_energy, double limit, pm_matrix *matrix, double *defect)
{
    enum { MOST_STEPS = 12 };
    const double beyond_repair = 0.3;
    const double found = pm_matrix_defect(*matrix, dimension, kept_energy);
    if (!(found <= fmin(limit, beyond_repair)))
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "%s not symplectic: the defect is %.2g at order 1, above the limit of "
                       "%.2g. Likely cause: %s",
                       subject, found, fmin(limit, beyond_repair),
                       likely_cause(*matrix, dimension, kept_energy, found));
    for (int k = 0; kept_energy != PM_NO_ENERGY && k < dimension; k++) {
        matrix->at[kept_energy][k] = k == kept_energy;
        matrix->at[k][pm_conjugate(kept_energy)] = k == pm_conjugate(kept_energy);
    }
    /* The Newton-Schulz step M (3 - M^-1 M) / 2, with the symplectic inverse, squares the defect
     * and is the same in every frame. */
    double remaining = found;
    for (int step = 0; step < MOST_STEPS && remaining > 1e-15; step++) {
        pm_matrix correction = undone(*matrix);
        for (int i = 0; i < dimension; i++)
            for (int j = 0; j < dimension; j++)
                correction.at[i][j] = (3 * (i == j) - correction.at[i][j]) / 2;
        const pm_matrix repaired = pm_matrix_multiply(*matrix, correction);
        const double left = pm_matrix_defect(repaired, dimension, kept_energy);
        if (!(left < remaining))
            break;
        *matrix = repaired;
        remaining = left;
    }
    if (remaining > 1e-9)
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "%s not symplectic: the linear part's defect of %.2g cannot be repaired",
                       subject, found);
    *defect = found;
    return POLYMAP_OK;
}
