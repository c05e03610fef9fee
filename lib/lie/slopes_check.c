/* Beside a ring's sextupoles, slopes in place of momenta leave a defect as small as some files'
 * rounding. They show in another way: multiplying them by 1 + delta removes it. */
#include "lie/lie.h"

#include <math.h>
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

polymap_status pm_refuse_slopes(polymap_context *context, const polymap_taylor *taylor,
                                double defect)
{
    const double rounding = 1e-9;
    if (!pm_has_time(taylor->algebra.variables) || defect < rounding)
        return POLYMAP_OK;
    const int kept = pm_taylor_kept_energy(taylor);
    const int energy = pm_energy(taylor->variables, kept);
    polymap_taylor *cut = pm_taylor_copy(taylor, 2);
    polymap_taylor *with_momenta = NULL;
    polymap_lie *lie = NULL;
    pm_optics optics;
    polymap_status status =
        cut ? pm_taylor_change_variables(NULL, cut, multiply_by_momentum, &energy, &with_momenta)
            : POLYMAP_ENOMEM;
    if (status == POLYMAP_OK)
        status = pm_lie_factor(NULL, with_momenta, 2, INFINITY, &optics, &lie);
    const bool slopes = status == POLYMAP_OK && lie->defects[2] < defect / 20;
    polymap_taylor_free(cut);
    polymap_taylor_free(with_momenta);
    polymap_lie_free(lie);
    if (status == POLYMAP_ENOMEM)
        return pm_out_of_memory(context);
    if (slopes)
        return pm_fail(
            context, POLYMAP_ESYMPLECTIC,
            "the map is not symplectic: the defect is %.2g at order 2. Likely cause: slopes in "
            "place of canonical momenta, since multiplying them by 1 + delta removes it",
            defect);
    return POLYMAP_OK;
}
