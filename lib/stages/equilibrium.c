#include "stages/equilibrium.h"

#include "base/checks.h"
#include "kernel/derivatives.h"
#include "map/motion.h"
#include "stages/radiation.h"
#include "stages/stages.h"
#include "stages/walk.h"

#include <math.h>
#include <string.h>

static const double least_rate = 1e-12; /* below this, a rate is the rounding of a matrix */

static pm_matrix turn_matrix(const polymap_map *ring, double *image)
{
    pm_matrix matrix;
    memcpy(image, ring->orbit, sizeof ring->orbit);
    pm_program_linearise(ring->programs[POLYMAP_FORWARD], image, &matrix);
    return matrix;
}

polymap_status pm_require_radiating_ring(polymap_context *context, const polymap_map *ring)
{
    double image[PM_ROOM];
    const pm_matrix matrix = turn_matrix(ring, image);
    const int energy = polymap_variables_energy(ring->variables);
    if (pm_has_time(ring->dimension) && (ring->optics.kept_energy != PM_NO_ENERGY ||
                                         fabs(matrix.at[energy][pm_conjugate(energy)]) < 1e-14))
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the ring has no RF to restore the energy that radiation takes; chain it "
                       "with an RF kick first");
    bool stable = true;
    for (int k = 0; k < ring->dimension; k++)
        stable = stable && !isnan(ring->optics.tunes[k / 2]) &&
                 fabs(image[k] - ring->orbit[k]) <= 1e-8 * fmax(1, fabs(image[k]));
    if (!stable)
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the map has no closed orbit with stable motion about it: it is not a whole "
                       "ring, or is unstable, or its RF is too weak to restore the loss");
    return POLYMAP_OK;
}

/* An amplitude shrinks as the root of its plane's area. */
void pm_damping_rates(const polymap_map *ring, double *rates)
{
    double image[PM_ROOM];
    const pm_matrix turn =
        pm_matrix_multiply(pm_map_floquet_inverse(ring),
                           pm_matrix_multiply(turn_matrix(ring, image), pm_map_floquet(ring)));
    for (int q = 0; q < ring->dimension; q += 2) {
        const double area =
            turn.at[q][q] * turn.at[q + 1][q + 1] - turn.at[q][q + 1] * turn.at[q + 1][q];
        rates[q / 2] = fabs(area - 1) < 2 * least_rate ? 0 : -log(area) / 2;
    }
}

pm_matrix pm_carry_covariance(pm_matrix matrix, pm_matrix covariance)
{
    pm_matrix transposed = matrix;
    for (int i = 0; i < matrix.dimension; i++)
        for (int j = 0; j < matrix.dimension; j++)
            transposed.at[i][j] = matrix.at[j][i];
    return pm_matrix_multiply(matrix, pm_matrix_multiply(covariance, transposed));
}

typedef struct {
    double orbit[PM_ROOM];
    pm_matrix diffusion; /* of the turn so far */
} passage;

static void pass_stage(void *user, const polymap_map *stage, int64_t index)
{
    (void)index;
    passage *turn = user;
    pm_matrix matrix;
    pm_program_linearise(stage->programs[POLYMAP_FORWARD], turn->orbit, &matrix);
    turn->diffusion = pm_carry_covariance(matrix, turn->diffusion);
    const pm_radiation *own = stage->kind == &pm_radiation_kind ? stage->data : NULL;
    for (int i = 0; own && i < stage->dimension; i++)
        for (int j = 0; j < stage->dimension; j++)
            turn->diffusion.at[i][j] +=
                pm_series_dot((size_t)own->normals, own->noise[i], own->noise[j]);
}

/* The sum of every earlier turn's diffusion, in Floquet coordinates. Each step doubles the turns.
 * A plane that is not damped has no noise either, and is left out. */
static polymap_status settle(polymap_context *context, const polymap_map *ring, const double *rates,
                             pm_matrix *covariance)
{
    enum { DOUBLINGS = 48 };
    static const char *const names[PM_REGION_SIZES] = {"horizontal", "vertical", "longitudinal"};
    const int n = ring->dimension;
    passage turn = {.diffusion = pm_matrix_zero(n)};
    memcpy(turn.orbit, ring->orbit, sizeof turn.orbit);
    pm_visit_stages(ring, POLYMAP_FORWARD, pass_stage, &turn);
    const pm_matrix into = pm_map_floquet_inverse(ring);
    pm_matrix sum = pm_carry_covariance(into, turn.diffusion);
    pm_matrix power = pm_matrix_multiply(
        into, pm_matrix_multiply(turn_matrix(ring, turn.orbit), pm_map_floquet(ring)));
    double total = 0;
    for (int k = 0; k < n; k++)
        total += sum.at[k][k];
    for (int k = 0; k < n; k++) {
        if (!(rates[k / 2] > 0 || (rates[k / 2] == 0 && sum.at[k][k] <= 1e-14 * total)))
            return pm_fail(
                context, POLYMAP_ENUMERIC, "there is no equilibrium: the %s plane %s", names[k / 2],
                rates[k / 2] == 0 ? "has noise and no damping" : "has a negative damping time");
        for (int j = 0; rates[k / 2] == 0 && j < n; j++)
            power.at[k][j] = 0;
    }
    for (int step = 0; step < DOUBLINGS; step++) {
        const pm_matrix earlier = pm_carry_covariance(power, sum);
        for (int i = 0; i < n; i++)
            pm_series_add((size_t)n, 1, earlier.at[i], sum.at[i]);
        power = pm_matrix_multiply(power, power);
    }
    for (int i = 0; i < n; i++)
        if (!pm_all_finite(sum.at[i], (size_t)n))
            return pm_fail(context, POLYMAP_ENUMERIC, "there is no equilibrium: the beam grows");
    *covariance = sum;
    return POLYMAP_OK;
}

static polymap_status find_equilibrium(polymap_context *context, const polymap_map *map,
                                       double *damping_turns, double *equilibrium,
                                       double *covariance)
{
    PM_REQUIRE(context, map);
    if (!(map->traits.effects & POLYMAP_EFFECT_DAMPING))
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "the map has no radiation damping");
    PM_TRY(pm_require_radiating_ring(context, map));
    double rates[PM_REGION_SIZES] = {NAN, NAN, NAN};
    pm_damping_rates(map, rates);
    pm_matrix in_frame = pm_matrix_zero(map->dimension);
    if (equilibrium || covariance)
        PM_TRY(settle(context, map, rates, &in_frame));
    const pm_matrix beam = pm_carry_covariance(pm_map_floquet(map), in_frame);
    const double metre = polymap_variables_metre(map->variables);
    const int energy = polymap_variables_energy(map->variables);
    for (int plane = 0; plane < PM_REGION_SIZES; plane++) {
        const int q = 2 * plane;
        const double size =
            plane == PM_LONGITUDINAL_PLANE
                ? sqrt(fmax(0, beam.at[energy][energy]))
                : fmax(0, in_frame.at[q][q] + in_frame.at[q + 1][q + 1]) / (2 * metre * metre);
        if (damping_turns)
            damping_turns[plane] = 1 / rates[plane];
        if (equilibrium)
            equilibrium[plane] = q < map->dimension ? size : NAN;
    }
    if (covariance)
        pm_matrix_to_rows(beam, map->dimension, covariance);
    return POLYMAP_OK;
}

polymap_status polymap_map_get_equilibrium(polymap_context *context, const polymap_map *map,
                                           double *damping_turns, double *equilibrium,
                                           double *covariance)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, find_equilibrium(context, map, damping_turns, equilibrium, covariance));
}
