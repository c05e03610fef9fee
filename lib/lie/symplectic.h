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

/* The wrong sequence or sign of the coordinates that explains a defect, as a phrase; or NULL. */
const char *pm_misplaced_coordinates(pm_matrix matrix, int kept_energy, double defect);
extern const char pm_positions_first[]; /* one of those phrases */

/* Infinite if any is NaN. */
double pm_largest_entry(const pm_matrix *matrix);
pm_matrix pm_matrix_magnitudes(pm_matrix matrix);

/* The largest defect that errors of these sizes in the matrix's entries can cause. */
double pm_defect_of_errors(pm_matrix matrix, int kept_energy, pm_matrix errors);

/* Notes what the repair of this matrix removes, beyond a defect that is `explained`: the damping
 * times, or else the defect. */
void pm_note_repair(polymap_context *context, pm_matrix matrix, int kept_energy, double explained);

#endif
