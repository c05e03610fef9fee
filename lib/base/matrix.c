#include "base/matrix.h"

#include "base/checks.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

pm_matrix pm_matrix_identity(void)
{
    pm_matrix identity = {0};
    for (int i = 0; i < PM_DIM; i++)
        identity.at[i][i] = 1;
    return identity;
}

pm_matrix pm_matrix_multiply(pm_matrix left, pm_matrix right)
{
    pm_matrix product = {0};
    for (int i = 0; i < PM_DIM; i++)
        for (int j = 0; j < PM_DIM; j++)
            for (int k = 0; k < PM_DIM; k++)
                product.at[i][j] += left.at[i][k] * right.at[k][j];
    return product;
}

pm_matrix pm_matrix_symplectic_inverse(pm_matrix matrix)
{
    pm_matrix inverse; /* -J M^T J */
    for (int i = 0; i < PM_DIM; i++)
        for (int j = 0; j < PM_DIM; j++)
            inverse.at[i][j] = pm_bracket_sign(i) * pm_bracket_sign(j) *
                               matrix.at[pm_conjugate(j)][pm_conjugate(i)];
    return inverse;
}

bool pm_matrix_invert(pm_matrix matrix, pm_matrix *inverse)
{
    /* LAPACK sees the transpose and returns its inverse. The column-major _work calls are the
     * ones that neither allocate nor print. */
    pm_matrix solution = pm_matrix_identity();
    lapack_int pivots[PM_DIM];
    if (!pm_all_finite((const double *)&matrix, sizeof matrix / sizeof(double)) ||
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, PM_DIM, PM_DIM, (double *)&matrix, PM_DIM, pivots,
                           (double *)&solution, PM_DIM) != 0 ||
        !pm_all_finite((const double *)&solution, sizeof solution / sizeof(double)))
        return false;
    *inverse = solution;
    return true;
}

/* An entry of I - a b, with the rounding error of each product and each sum carried along. */
static double residual(const pm_matrix *a, const pm_matrix *b, int i, int j)
{
    double sum = i == j, error = 0;
    for (int k = 0; k < PM_DIM; k++) {
        const double product = -a->at[i][k] * b->at[k][j];
        const double next = sum + product, added = next - sum;
        error += fma(-a->at[i][k], b->at[k][j], -product);
        error += (sum - (next - added)) + (product - added);
        sum = next;
    }
    return sum + error;
}

void pm_matrix_refine_inverse(const pm_matrix *matrix, pm_matrix *inverse)
{
    const pm_matrix rough = *inverse;
    for (int j = 0; j < PM_DIM; j++) {
        double column[PM_DIM];
        for (int i = 0; i < PM_DIM; i++)
            column[i] = residual(matrix, &rough, i, j);
        pm_matrix_apply(&rough, PM_DIM, column, column);
        for (int i = 0; i < PM_DIM; i++)
            inverse->at[i][j] += column[i];
    }
}

void pm_matrix_apply(const pm_matrix *matrix, int dimension, const double *vector, double *result)
{
    double image[PM_DIM] = {0};
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++)
            image[i] += matrix->at[i][j] * vector[j];
    memcpy(result, image, (size_t)dimension * sizeof *result);
}

pm_matrix pm_matrix_from_rows(int dimension, const double *rows)
{
    pm_matrix matrix = pm_matrix_identity();
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++)
            matrix.at[i][j] = *rows++;
    return matrix;
}

void pm_matrix_to_rows(pm_matrix matrix, int dimension, double *rows)
{
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++)
            *rows++ = matrix.at[i][j];
}
