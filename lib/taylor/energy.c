#include "taylor/energy.h"

#include <math.h>

bool pm_energy_is_unchanged(double change, double size)
{
    /* Codes convert the energy on the way, in every element. */
    const double rounding = 1e-13;
    return fabs(change) <= rounding * fmax(1, size);
}

int pm_kept_energy(int dimension, polymap_variables variables, pm_keeps_fn keeps,
                   const void *subject)
{
    if (!pm_has_time(dimension))
        return PM_NO_ENERGY;
    const int energy = polymap_variables_energy(variables);
    if (keeps(subject, energy))
        return energy;
    /* An unlabelled map may have its energy first. */
    const bool first = variables == POLYMAP_VARIABLES_CANONICAL && keeps(subject, PM_LONGITUDINAL);
    return first ? PM_LONGITUDINAL : PM_NO_ENERGY;
}
