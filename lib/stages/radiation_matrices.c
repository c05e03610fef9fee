/* From a host's damping and diffusion matrices to what a radiation stage stores. */
#include "base/checks.h"
#include "stages/radiation.h"

#include <math.h>

static polymap_status check_entries(polymap_context *context, const char *what,
                                    const pm_matrix *matrix)
{
    for (int i = 0; i < matrix->dimension; i++)
        PM_TRY(pm_check_finite(context, what, matrix->at[i], (size_t)matrix->dimension));
    return POLYMAP_OK;
}

static double determinant(pm_matrix matrix)
{
    const int n = matrix.dimension;
    double product = 1;
    for (int k = 0; k < n && product != 0; k++) {
        int pivot = k;
        for (int i = k + 1; i < n; i++)
            pivot = fabs(matrix.at[i][k]) > fabs(matrix.at[pivot][k]) ? i : pivot;
        for (int j = 0; pivot != k && j < n; j++) {
            const double moved = matrix.at[k][j];
            matrix.at[k][j] = matrix.at[pivot][j];
            matrix.at[pivot][j] = -moved;
        }
        product *= matrix.at[k][k];
        for (int i = k + 1; i < n && product != 0; i++)
            for (int j = k + 1; j < n; j++)
                matrix.at[i][j] -= matrix.at[i][k] / matrix.at[k][k] * matrix.at[k][j];
    }
    return product;
}

polymap_status pm_set_damping(polymap_context *context, pm_matrix damping, pm_radiation *stage)
{
    const double rounding = 1e-9;
    PM_TRY(check_entries(context, "the damping matrix", &damping));
    const double volume = determinant(damping);
    pm_matrix inverse;
    if (!(volume > 0) || !pm_matrix_invert(damping, &inverse))
        return pm_fail(context, POLYMAP_EINVAL,
                       "the damping matrix must be near the identity, and has the determinant %g",
                       volume);
    if (volume > 1 + rounding)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the damping matrix has the determinant %.9g, above 1, so a damping time is "
                       "negative",
                       volume);
    pm_matrix_refine_inverse(&damping, &inverse);
    for (int i = 0; i < damping.dimension; i++)
        for (int j = 0; j < damping.dimension; j++) {
            stage->changes[POLYMAP_FORWARD][i][j] = damping.at[i][j] - (i == j);
            stage->changes[POLYMAP_BACKWARD][i][j] = inverse.at[i][j] - (i == j);
        }
    return POLYMAP_OK;
}

/* Each coordinate is judged by its own size. One with next to no noise may hold the others'
 * rounding. */
static void find_scales(const pm_matrix *diffusion, double *scales)
{
    double largest = 0;
    for (int k = 0; k < diffusion->dimension; k++)
        largest = fmax(largest, fabs(diffusion->at[k][k]));
    for (int k = 0; k < diffusion->dimension; k++)
        scales[k] = sqrt(fmax(fmax(diffusion->at[k][k], 1e-10 * largest), 1e-200));
}

/* The first that is not far below the largest, so that rounding does not pick it. -1 for none. */
static int find_pivot(const pm_matrix *rest)
{
    double largest = 0;
    for (int k = 0; k < rest->dimension; k++)
        largest = fmax(largest, rest->at[k][k]);
    for (int k = 0; largest > 1e-10 && k < rest->dimension; k++)
        if (rest->at[k][k] >= 0.3 * largest)
            return k;
    return -1;
}

/* Cholesky's factor, with pivots. It needs no LAPACK, so every machine gives a seed the same noise,
 * and what it leaves over shows a negative eigenvalue. */
polymap_status pm_set_diffusion(polymap_context *context, pm_matrix diffusion, pm_radiation *stage)
{
    const double rounding = 1e-6;
    const int n = diffusion.dimension;
    PM_TRY(check_entries(context, "the diffusion matrix", &diffusion));
    double scales[PM_ROOM] = {0};
    find_scales(&diffusion, scales);
    pm_matrix rest = diffusion;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            const double size = scales[i] * scales[j];
            if (fabs(diffusion.at[i][j] - diffusion.at[j][i]) > rounding * size)
                return pm_fail(context, POLYMAP_EINVAL,
                               "the diffusion matrix is not symmetric: see its row %d and column "
                               "%d, counted from 0",
                               i, j);
            rest.at[i][j] = (diffusion.at[i][j] + diffusion.at[j][i]) / 2 / size;
        }
    for (stage->normals = 0; stage->normals < n; stage->normals++) {
        const int pivot = find_pivot(&rest);
        if (pivot < 0)
            break;
        double column[PM_ROOM] = {0};
        for (int i = 0; i < n; i++)
            column[i] = rest.at[i][pivot] / sqrt(rest.at[pivot][pivot]);
        for (int i = 0; i < n; i++) {
            stage->noise[i][stage->normals] = column[i] * scales[i];
            for (int j = 0; j < n; j++)
                rest.at[i][j] =
                    i == pivot || j == pivot ? 0 : rest.at[i][j] - column[i] * column[j];
        }
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            if (!(fabs(rest.at[i][j]) <= rounding))
                return pm_fail(context, POLYMAP_EINVAL,
                               "the diffusion matrix has a negative eigenvalue, which no noise "
                               "gives; it shows in coordinate %d, counted from 0",
                               i);
    return POLYMAP_OK;
}
