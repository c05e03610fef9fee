#include "lie/momenta.h"

#include <string.h>

static void multiply_by_momentum(const void *energy, polymap_taylor *map, double *work)
{
    const pm_algebra algebra = map->algebra;
    double *momentum = memset(work + algebra.count, 0, algebra.count * sizeof *work);
    pm_series_add(algebra.count, 1 / polymap_variables_metre(map->variables),
                  pm_taylor_output(map, *(const int *)energy), momentum);
    momentum[0] += 1;
    for (int k = 1; k < 4; k += 2)
        pm_series_scale(algebra, momentum, pm_taylor_output(map, k), work);
}

polymap_status pm_slopes_as_momenta(const polymap_taylor *taylor, polymap_taylor **result)
{
    const int energy = pm_energy(taylor->variables, pm_taylor_kept_energy(taylor));
    polymap_taylor *cut = pm_taylor_copy(taylor, 2);
    const polymap_status status =
        cut ? pm_taylor_change_variables(NULL, cut, multiply_by_momentum, &energy, result)
            : POLYMAP_ENOMEM;
    polymap_taylor_free(cut);
    return status;
}
