/* Whether something keeps the energy, as a ring without RF does, and in which coordinate. */
#ifndef PM_TAYLOR_ENERGY_H
#define PM_TAYLOR_ENERGY_H

#include "base/call.h"

enum { PM_NO_ENERGY = -1 };

/* The one tolerance: whether a change of the energy is only the rounding of numbers of that size,
 * or of 1 + delta. False for NaN. */
bool pm_energy_is_unchanged(double change, double size);

typedef bool (*pm_keeps_fn)(const void *subject, int coordinate);

/* The longitudinal coordinate that is kept and can be the energy, or PM_NO_ENERGY. */
int pm_kept_energy(int dimension, polymap_variables variables, pm_keeps_fn keeps,
                   const void *subject);

/* How many coordinates, from the first, oscillate about a closed orbit. */
static inline int pm_oscillating(int dimension, int kept_energy)
{
    return kept_energy == PM_NO_ENERGY ? dimension : PM_TRANSVERSE;
}

static inline bool pm_has_rf(int dimension, int kept_energy)
{
    return pm_has_time(dimension) && kept_energy == PM_NO_ENERGY;
}

/* The coordinate that is the energy, whether it is kept or not. */
static inline int pm_energy(polymap_variables variables, int kept_energy)
{
    return kept_energy == PM_NO_ENERGY ? polymap_variables_energy(variables) : kept_energy;
}

#endif
