#include "base/matrix.h"

#include "base/checks.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

pm_matrix pm_matrix_identity(int dimension)
{
    pm_matrix identity = {.dimension = dimension};
    for (size_t i = 0; i < sizeof identity.at / sizeof *identity.at; i++)
        identity.at[i][i] = 1;
    return identity;
}

pm_matrix pm_matrix_zero(int dimension)
{
    pm_matrix zero = pm_matrix_identity(dimension);
    for (int i = 0; i < dimension; i++)
        zero.at[i][i] = 0;
    return zero;
}

static bool is_finite(const pm_matrix *matrix)
{
    for (int i = 0; i < matrix->dimension; i++)
        if (!pm_all_finite(matrix->at[i], (size_t)matrix->dimension))
            return false;
    return true;
}

pm_matrix pm_matrix_multiply(pm_matrix left, pm_matrix right)
{
    const int dimension = left.dimension > right.dimension ? left.dimension : right.dimension;
    pm_matrix product = pm_matrix_zero(dimension);
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++)
            for (int k = 0; k < dimension; k++)
                product.at[i][j] += left.at[i][k] * right.at[k][j];
    return product;
}

pm_matrix pm_matrix_symplectic_inverse(pm_matrix matrix)
{
    pm_matrix inverse = matrix; /* -J M^T J */
    for (int i = 0; i < matrix.dimension; i++)
        for (int j = 0; j < matrix.dimension; j++)
            inverse.at[i][j] = pm_bracket_sign(i) * pm_bracket_sign(j) *
                               matrix.at[pm_conjugate(j)][pm_conjugate(i)];
    return inverse;
}

bool pm_matrix_invert(pm_matrix matrix, pm_matrix *inverse)
{
    /* LAPACK sees the transpose and returns its inverse. The column-major _work calls are the
     * ones that neither allocate nor print. */
    pm_matrix solution = pm_matrix_identity(matrix.dimension);
    lapack_int pivots[PM_ROOM];
    if (!is_finite(&matrix) ||
        LAPACKE_dgesv_work(LAPACK_COL_MAJOR, matrix.dimension, matrix.dimension,
                           (double *)matrix.at, PM_ROOM, pivots, (double *)solution.at,
                           PM_ROOM) != 0 ||
        !is_finite(&solution))
        return false;
    *inverse = solution;
    return true;
}

/* An entry of I - a b, with the rounding error of each product and each sum carried along. */
static double residual(const pm_matrix *a, const pm_matrix *b, int i, int j)
{
    double sum = i == j, error = 0;
    for (int k = 0; k < a->dimension; k++) {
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
    for (int j = 0; j < rough.dimension; j++) {
        double column[PM_ROOM] = {0};
        for (int i = 0; i < rough.dimension; i++)
            column[i] = residual(matrix, &rough, i, j);
        pm_matrix_apply(&rough, rough.dimension, column, column);
        for (int i = 0; i < rough.dimension; i++)
            inverse->at[i][j] += column[i];
    }
}

void pm_matrix_apply(const pm_matrix *matrix, int dimension, const double *vector, double *result)
{
    double image[PM_ROOM] = {0};
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++)
            image[i] += matrix->at[i][j] * vector[j];
    memcpy(result, image, (size_t)dimension * sizeof *result);
}

pm_matrix pm_matrix_from_rows(int dimension, const double *rows)
{
    pm_matrix matrix = pm_matrix_identity(dimension);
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
