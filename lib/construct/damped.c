/* A damped Taylor map is D after a map whose linear part is symplectic. That is built as usual. */
#include "construct/damped.h"

#include "base/checks.h"
#include "lie/damping.h"
#include "lie/symplectic.h"
#include "stages/radiation.h"

#include <math.h>

/* Sets `fastest` to the largest damping rate. In Floquet coordinates, radiation shrinks each plane
 * and mixes them no more than that; a wrong term need not. */
static polymap_status judge(polymap_context *context, pm_matrix damping, pm_matrix symplectic,
                            double defect_limit, double *fastest)
{
    const double rounding = 1e-7;
    const int n = damping.dimension;
    const pm_matrix frame = pm_optics_of(symplectic, n, PM_NO_ENERGY).frame;
    const pm_matrix framed =
        pm_matrix_multiply(pm_matrix_symplectic_inverse(frame), pm_matrix_multiply(damping, frame));
    double slowest = INFINITY;
    double mixing = 0;
    *fastest = 0;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            const double rate = framed.at[i][i] > 0 ? -log(framed.at[i][i]) : -INFINITY;
            slowest = fmin(slowest, rate);
            *fastest = fmax(*fastest, rate);
            mixing = fmax(mixing, i == j ? 0 : fabs(framed.at[i][j]));
        }
    if (slowest < -rounding)
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "a plane of the map grows, with a negative damping time of %.5g turns: the "
                       "ring is anti-damped, or a term is wrong",
                       1 / slowest);
    if (*fastest > 0.5 || mixing > fmax(defect_limit, 10 * *fastest))
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "the map is not symplectic, and radiation does not explain its defect of "
                       "%.2g at order 1",
                       fmax(mixing, *fastest));
    return POLYMAP_OK;
}

static polymap_status build_undamped(polymap_context *context, const polymap_taylor *taylor,
                                     const pm_radiation *stage, const polymap_options *options,
                                     polymap_map **map)
{
    const int n = taylor->algebra.variables;
    polymap_taylor *undamped = pm_taylor_copy(taylor, taylor->algebra.order);
    if (!undamped)
        return pm_out_of_memory(context);
    pm_matrix inverse = pm_matrix_identity(n);
    for (int i = 0; i < n; i++)
        pm_series_add((size_t)n, 1, stage->changes[POLYMAP_BACKWARD][i], inverse.at[i]);
    pm_vector_multiply(undamped->algebra, &inverse, undamped->terms);
    for (int k = 0; k < n; k++)
        pm_taylor_output(undamped, k)[0] = stage->entrance[k];
    const polymap_status status = polymap_map_from_taylor(context, undamped, options, map);
    polymap_taylor_free(undamped);
    return status;
}

polymap_status pm_build_damped(polymap_context *context, const polymap_taylor *taylor,
                               const polymap_options *options, polymap_map **map)
{
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_canonical(context, taylor->variables, "keeping the radiation"));
    PM_TRY(pm_check_at_most_six(context, taylor->algebra.variables, "a ring that radiates"));
    polymap_options plain = *options;
    plain.keeps_radiation = false;
    const pm_matrix matrix = pm_taylor_matrix(taylor);
    const int n = matrix.dimension;
    if (pm_matrix_defect(matrix, n, pm_taylor_kept_energy(taylor)) <=
        fmax(1e-9, taylor->linear_rounding)) {
        pm_note(context, "the map has no damping to keep");
        return polymap_map_from_taylor(context, taylor, &plain, map);
    }
    const int energy = polymap_variables_energy(taylor->variables);
    if (pm_has_time(n) && matrix.at[energy][pm_conjugate(energy)] == 0 &&
        matrix.at[pm_conjugate(energy)][pm_conjugate(energy)] == 1)
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the map has no RF to restore the energy that radiation takes");
    const pm_matrix symplectic = pm_symplectic_part(matrix);
    const pm_matrix damping = pm_matrix_multiply(matrix, pm_matrix_symplectic_inverse(symplectic));
    double fastest = 0;
    PM_TRY(judge(context, damping, symplectic, options->defect_limit, &fastest));
    pm_radiation stage = {0};
    pm_taylor_exit(taylor, stage.entrance);
    PM_TRY(pm_set_damping(context, damping, &stage));
    /* Radiation leaves the higher orders a defect of a few times the rate. */
    plain.defect_limit = options->defect_limit + 10 * fastest;
    polymap_map *ring = NULL;
    PM_TRY(build_undamped(context, taylor, &stage, &plain, &ring));
    const polymap_status status = pm_append_radiation(context, ring, &stage, map);
    polymap_map_free(ring);
    return status;
}
