/* A ring that radiates, from its loss, its damping times and its equilibrium beam. */
#include "base/checks.h"
#include "map/motion.h"
#include "stages/equilibrium.h"
#include "stages/radiation.h"
#include "stages/stages.h"
#include "stages/walk.h"

#include <math.h>
#include <string.h>

typedef struct {
    double loss;
    const double *damping_turns, *equilibrium;
} request;

static polymap_status check_request(polymap_context *context, const polymap_map *ring,
                                    request asked)
{
    PM_TRY(pm_check_at_most_six(context, ring->dimension, "a ring that radiates"));
    if (!isfinite(asked.loss) || asked.loss < 0)
        return pm_fail(context, POLYMAP_EINVAL, "the energy loss must be 0 or more, not %g",
                       asked.loss);
    if (asked.loss > 0 && !pm_has_time(ring->dimension))
        return pm_fail(context, POLYMAP_EINVAL, "a map of %d variables has no energy to lose",
                       ring->dimension);
    for (int plane = 0; plane < ring->dimension / 2; plane++) {
        if (asked.damping_turns && !(asked.damping_turns[plane] > 0))
            return pm_fail(context, POLYMAP_EINVAL,
                           "a damping time must be positive, not %g turns: the amplitudes fall by "
                           "a factor of e in that time",
                           asked.damping_turns[plane]);
        if (asked.damping_turns && asked.damping_turns[plane] < 1)
            return pm_fail(
                context, POLYMAP_EINVAL,
                "a damping time of %g is less than a turn; give it in turns, not seconds",
                asked.damping_turns[plane]);
        if (asked.equilibrium &&
            !(asked.equilibrium[plane] >= 0 && isfinite(asked.equilibrium[plane])))
            return pm_fail(context, POLYMAP_EINVAL,
                           "the emittances and the energy spread must be 0 or more, not %g",
                           asked.equilibrium[plane]);
    }
    if (asked.damping_turns && ring->traits.effects & POLYMAP_EFFECT_DAMPING)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the ring is damped already; leave out the damping times to keep its own");
    if (asked.equilibrium && ring->traits.effects & POLYMAP_EFFECT_NOISE)
        return pm_fail(context, POLYMAP_EINVAL, "the ring has quantum excitation already");
    return pm_require_radiating_ring(context, ring);
}

polymap_status pm_append_radiation(polymap_context *context, const polymap_map *ring,
                                   const pm_radiation *stage, polymap_map **map)
{
    polymap_map *last = NULL;
    PM_TRY(pm_radiation_map(context, ring->dimension, ring->variables, stage, &last));
    const polymap_status status =
        polymap_map_chain(context, (const polymap_map *[]){ring, last}, NULL, 2, map);
    polymap_map_free(last);
    return status;
}

static void add_voltage(void *total, const polymap_map *stage, int64_t index)
{
    (void)index;
    if (stage->kind == &pm_rf_kind)
        *(double *)total += fabs(((const pm_rf *)stage->data)->amplitude);
}

static polymap_status share_loss(polymap_context *context, const void *change_by_amplitude,
                                 const polymap_map *stage, polymap_map **changed)
{
    if (stage->kind != &pm_rf_kind)
        return POLYMAP_OK;
    const pm_rf *rf = stage->data;
    const double share = *(const double *)change_by_amplitude * fabs(rf->amplitude);
    return polymap_map_rf_kick(context, stage->variables, rf->amplitude, rf->wavenumber, rf->phase,
                               rf->offset + share, changed);
}

/* On failure, `lossy` may still be set. */
static polymap_status take_loss(pm_call *call, const polymap_map *ring, double loss,
                                polymap_map **lossy)
{
    polymap_context *context = call->context;
    const double change = ring->variables == POLYMAP_VARIABLES_MARYLIE ? loss : -loss;
    double voltage = 0;
    pm_visit_stages(ring, POLYMAP_FORWARD, add_voltage, &voltage);
    if (voltage > 0 && loss >= voltage)
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the RF cannot restore a loss of %g a turn: its kicks add up to %g", loss,
                       voltage);
    if (voltage > 0) {
        PM_TRY(pm_change_stages(call, ring, share_loss, &(double){change / voltage}, lossy));
    } else {
        pm_radiation stage = {0};
        stage.shift[polymap_variables_energy(ring->variables)] = change;
        PM_TRY(pm_append_radiation(context, ring, &stage, lossy));
        pm_note(context, "the RF is inside a polynomial map, which holds only near the phase that "
                         "it was made about; the loss moves that phase. An exact RF kick is safer");
    }
    if (pm_require_radiating_ring(NULL, *lossy) != POLYMAP_OK)
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the RF cannot restore a loss of %g a turn: there is no stable phase for it",
                       loss);
    return POLYMAP_OK;
}

/* The mean square of each Floquet coordinate. Betatron motion has its part in the energy spread. */
static void find_variances(const polymap_map *ring, const double *equilibrium, double *variances)
{
    const double metre = polymap_variables_metre(ring->variables);
    for (int k = 0; k < pm_transverse(ring->dimension); k++)
        variances[k] = equilibrium[k / 2] * metre * metre;
    if (!pm_has_time(ring->dimension))
        return;
    const pm_matrix frame = pm_map_floquet(ring);
    const double *row = frame.at[polymap_variables_energy(ring->variables)];
    double square = equilibrium[PM_LONGITUDINAL_PLANE] * equilibrium[PM_LONGITUDINAL_PLANE];
    for (int k = 0; k < PM_TRANSVERSE; k++)
        square -= row[k] * row[k] * variances[k];
    variances[PM_LONGITUDINAL] = variances[PM_LONGITUDINAL + 1] =
        fmax(0, square) / pm_series_dot(2, row + PM_LONGITUDINAL, row + PM_LONGITUDINAL);
}

static polymap_status set_noise(polymap_context *context, const polymap_map *ring,
                                const double *rates, const double *equilibrium, pm_radiation *stage)
{
    const pm_matrix frame = pm_map_floquet(ring);
    double variances[PM_ROOM] = {0};
    find_variances(ring, equilibrium, variances);
    for (int k = 0; k < ring->dimension; k++) {
        if (variances[k] == 0)
            continue;
        if (!(rates[k / 2] > 0))
            return pm_fail(context, POLYMAP_EINVAL,
                           "a plane needs a positive, finite damping time to have an equilibrium "
                           "size");
        const double size = sqrt(-variances[k] * expm1(-2 * rates[k / 2]));
        for (int i = 0; i < ring->dimension; i++)
            stage->noise[i][stage->normals] = frame.at[i][k] * size;
        stage->normals++;
    }
    return POLYMAP_OK;
}

static polymap_status set_damping(polymap_context *context, const polymap_map *ring,
                                  const double *rates, pm_radiation *stage)
{
    pm_matrix shrinking = pm_matrix_zero(ring->dimension);
    for (int k = 0; k < ring->dimension; k++)
        shrinking.at[k][k] = expm1(-rates[k / 2]);
    pm_matrix damping = pm_matrix_multiply(
        pm_map_floquet(ring), pm_matrix_multiply(shrinking, pm_map_floquet_inverse(ring)));
    for (int k = 0; k < ring->dimension; k++)
        damping.at[k][k] += 1;
    return pm_set_damping(context, damping, stage);
}

static polymap_status damp_and_excite(polymap_context *context, const polymap_map *ring,
                                      request asked, polymap_map **map)
{
    if (!asked.damping_turns && !asked.equilibrium) {
        *map = pm_map_share(ring);
        return POLYMAP_OK;
    }
    pm_radiation stage = {0};
    memcpy(stage.entrance, ring->orbit, sizeof stage.entrance);
    double rates[PM_PLANE_ROOM] = {0};
    for (int plane = 0; asked.damping_turns && plane < ring->dimension / 2; plane++)
        rates[plane] = 1 / asked.damping_turns[plane];
    if (asked.damping_turns)
        PM_TRY(set_damping(context, ring, rates, &stage));
    else if (ring->traits.effects & POLYMAP_EFFECT_DAMPING)
        pm_damping_rates(ring, rates);
    if (asked.equilibrium)
        PM_TRY(set_noise(context, ring, rates, asked.equilibrium, &stage));
    return pm_append_radiation(context, ring, &stage, map);
}

static polymap_status radiate(pm_call *call, const polymap_map *ring, request asked,
                              polymap_map **map)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, ring);
    PM_REQUIRE(context, map);
    PM_TRY(check_request(context, ring, asked));
    polymap_map *lossy = NULL;
    polymap_status status = asked.loss > 0 ? take_loss(call, ring, asked.loss, &lossy) : POLYMAP_OK;
    if (status == POLYMAP_OK)
        status = damp_and_excite(context, lossy ? lossy : ring, asked, map);
    polymap_map_free(lossy);
    return status;
}

polymap_status polymap_map_radiate(polymap_context *context, const polymap_map *ring, double loss,
                                   const double *damping_turns, const double *equilibrium,
                                   polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, radiate(&call, ring, (request){loss, damping_turns, equilibrium}, map));
}
