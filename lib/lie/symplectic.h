/* Judging and repairing a matrix that should be symplectic. */
#ifndef PM_LIE_SYMPLECTIC_H
#define PM_LIE_SYMPLECTIC_H

#include "lie/optics.h"

/* The largest entry of M^T J M - J in the matrix's own frame, relative to the entries' size. */
double pm_matrix_defect(pm_matrix matrix, int dimension, int kept_energy);

/* Moves the matrix to a symplectic one nearby and sets `defect`. Above `limit`, fails with
 * POLYMAP_ESYMPLECTIC and the likely cause. `subject` begins the message, as in "the map is". */
polymap_status pm_repair_matrix(polymap_context *context, const char *subject, int dimension,
                                int kept_energy, double limit, pm_matrix *matrix, double *defect);

#endif
