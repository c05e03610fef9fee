/* A linear symplectic map as a sequence of steps that stay symplectic when their one coefficient
 * is rounded. A rounded matrix does not, and makes the actions drift. */
#ifndef PM_MAP_SHEARS_H
#define PM_MAP_SHEARS_H

#include "base/matrix.h"
#include "kernel/program.h"

enum { PM_MAX_SHEARS = 128 };

/* z[target] += factor z[source], and whatever symplecticity then asks of the two conjugates.
 * With source equal to target: z[target] *= factor, a power of two, and its conjugate is divided.
 */
typedef struct {
    int target, source;
    double factor;
} pm_shear;

typedef struct {
    int count;
    pm_shear steps[PM_MAX_SHEARS];
} pm_shears;

/* Factors a nearly symplectic matrix. If it keeps an energy coordinate, so does every step.
 * False if it is singular or not finite. */
bool pm_shears_from_matrix(pm_matrix matrix, int dimension, int kept_energy, pm_shears *shears);

pm_matrix pm_shears_matrix(const pm_shears *shears, int dimension);
void pm_emit_shears(pm_program *program, const pm_shears *shears, polymap_direction direction);

#endif
