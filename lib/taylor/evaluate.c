#include "base/checks.h"
#include "taylor/taylor.h"

static void evaluate_one(const polymap_taylor *taylor, double *particle, ptrdiff_t stride,
                         double *monomials)
{
    const pm_algebra algebra = taylor->algebra;
    double deviation[PM_ROOM] = {0};
    for (int k = 0; k < algebra.variables; k++)
        deviation[k] = particle[k * stride] - taylor->entrance[k];
    pm_series_monomials(algebra, deviation, monomials);
    for (int k = 0; k < algebra.variables; k++)
        particle[k * stride] = pm_series_dot(algebra.count, pm_taylor_output(taylor, k), monomials);
}

static polymap_status evaluate(pm_call *call, const polymap_taylor *taylor, double *particles,
                               size_t count, ptrdiff_t particle_stride, ptrdiff_t coordinate_stride)
{
    PM_REQUIRE(call->context, taylor);
    PM_TRY(pm_check_particles(call->context, particles, taylor->algebra.variables, count,
                              particle_stride, coordinate_stride));
    const int shares = count < 64 ? 1 : pm_threads(call->context);
    double *monomials = pm_series_alloc(taylor->algebra, &call->scratch, shares);
    if (!monomials)
        return pm_out_of_memory(call->context);
#pragma omp parallel for num_threads(shares) if (shares > 1)
    for (int share = 0; share < shares; share++) {
        const pm_fpenv host = pm_fpenv_enter();
        for (size_t i = (size_t)share; i < count; i += (size_t)shares)
            evaluate_one(taylor, particles + (ptrdiff_t)i * particle_stride, coordinate_stride,
                         monomials + pm_at(taylor->algebra, share));
        pm_fpenv_leave(host);
    }
    return POLYMAP_OK;
}

polymap_status polymap_taylor_evaluate(polymap_context *context, const polymap_taylor *taylor,
                                       double *particles, size_t count, ptrdiff_t particle_stride,
                                       ptrdiff_t coordinate_stride)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call,
                    evaluate(&call, taylor, particles, count, particle_stride, coordinate_stride));
}
