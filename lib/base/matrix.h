/* Square matrices of phase space. Each is the identity outside its own variables, so that those of
 * different dimensions can be multiplied. */
#ifndef PM_BASE_MATRIX_H
#define PM_BASE_MATRIX_H

#include "base/call.h"

typedef struct {
    int dimension;
    double at[PM_ROOM][PM_ROOM];
} pm_matrix;

pm_matrix pm_matrix_identity(int dimension);
pm_matrix pm_matrix_zero(int dimension);
pm_matrix pm_matrix_multiply(pm_matrix left, pm_matrix right);
pm_matrix pm_matrix_symplectic_inverse(pm_matrix matrix);

/* False if a pivot is exactly zero or the inverse is not finite; the condition is not judged. */
bool pm_matrix_invert(pm_matrix matrix, pm_matrix *inverse);

/* One Newton step, after which an inverse's last bits all but never depend on the LAPACK. */
void pm_matrix_refine_inverse(const pm_matrix *matrix, pm_matrix *inverse);

/* `result` may be `vector`. */
void pm_matrix_apply(const pm_matrix *matrix, int dimension, const double *vector, double *result);

/* From and to the host's `dimension` by `dimension` rows. */
pm_matrix pm_matrix_from_rows(int dimension, const double *rows);
void pm_matrix_to_rows(pm_matrix matrix, int dimension, double *rows);

#endif
