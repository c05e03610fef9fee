#include "lie/symplectic.h"

#include <math.h>

static double largest_entry(const pm_matrix *matrix, double diagonal)
{
    double largest = 0;
    for (int i = 0; i < matrix->dimension; i++)
        for (int j = 0; j < matrix->dimension; j++) {
            const double entry = fabs(matrix->at[i][j] - (i == j ? diagonal : 0));
            largest = isnan(entry) ? INFINITY : fmax(largest, entry);
        }
    return largest;
}

/* The identity exactly when the matrix is symplectic. */
static pm_matrix undone(pm_matrix matrix)
{
    return pm_matrix_multiply(pm_matrix_symplectic_inverse(matrix), matrix);
}

double pm_matrix_defect(pm_matrix matrix, int dimension, int kept_energy)
{
    const pm_matrix frame = pm_optics_of(matrix, dimension, kept_energy).frame;
    const pm_matrix framed =
        pm_matrix_multiply(pm_matrix_symplectic_inverse(frame), pm_matrix_multiply(matrix, frame));
    /* Each entry is judged against the products that cancel in it, where those exceed one. */
    pm_matrix miss = undone(framed);
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++) {
            double size = 0;
            for (int k = 0; k < dimension; k++)
                size += fabs(framed.at[pm_conjugate(k)][pm_conjugate(i)] * framed.at[k][j]);
            miss.at[i][j] = (miss.at[i][j] - (i == j)) / fmax(1, size);
        }
    return largest_entry(&miss, 0);
}

static pm_matrix with_sign_flipped(pm_matrix matrix, int variable)
{
    for (int k = 0; k < matrix.dimension; k++) {
        matrix.at[variable][k] = -matrix.at[variable][k];
        matrix.at[k][variable] = -matrix.at[k][variable];
    }
    return matrix;
}

static pm_matrix transverse_part(pm_matrix matrix)
{
    pm_matrix part = pm_matrix_identity(PM_TRANSVERSE);
    for (int i = 0; i < part.dimension; i++)
        for (int j = 0; j < part.dimension; j++)
            part.at[i][j] = matrix.at[i][j];
    return part;
}

static const char *likely_cause(pm_matrix matrix, int dimension, int kept_energy, double defect)
{
    static const char *const wrong_sign[PM_PLANE_ROOM] = {
        "the first plane has a wrong sign, or its pair is swapped",
        "the second plane has a wrong sign, or its pair is swapped",
        "the time or the energy has a wrong sign, or the two are swapped"};
    for (int plane = dimension / 2 - 1; plane >= 0; plane--)
        if (pm_matrix_defect(with_sign_flipped(matrix, 2 * plane), dimension, kept_energy) <
            defect / 100)
            return wrong_sign[plane];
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
               "apply damping beside the map";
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
