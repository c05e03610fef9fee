#include "lie/damping.h"

/* Newton's iteration for a polar decomposition. Each step halves a large factor, and squares a
 * small error. */
pm_matrix pm_symplectic_part(pm_matrix matrix)
{
    enum { STEPS = 16 };
    pm_matrix other;
    for (int step = 0;
         step < STEPS && pm_matrix_invert(pm_matrix_symplectic_inverse(matrix), &other); step++)
        for (int i = 0; i < matrix.dimension; i++)
            for (int j = 0; j < matrix.dimension; j++)
                matrix.at[i][j] = (matrix.at[i][j] + other.at[i][j]) / 2;
    return matrix;
}
