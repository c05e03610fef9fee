/* An exact RF kick. */
#include "base/checks.h"
#include "map/codec.h"
#include "map/deliver.h"
#include "stages/stages.h"

/* sin(pi y) = (-1)^n sin(pi r), with n the integer nearest to y. For |r| <= 1/2 the Taylor series
 * through r^23 is exact to rounding, and unlike libm it is the same on every machine. */
static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    enum { TERMS = 12, ANGLE = PM_FIRST_SCRATCH, WHOLE, ODD, SUM, SQUARE = WHOLE };
    (void)context;
    const pm_rf *rf = map->data;
    const double sign = pm_sign_of(direction);
    const int energy = polymap_variables_energy(map->variables);
    double terms[TERMS] = {PM_PI * sign * rf->amplitude};
    for (int n = 1; n < TERMS; n++)
        terms[n] = terms[n - 1] * -(PM_PI * PM_PI) / (2 * n * (2 * n + 1));
    pm_emit_scale(program, ANGLE, rf->wavenumber / PM_PI, pm_conjugate(energy));
    pm_emit_offset(program, ANGLE, ANGLE, rf->phase / PM_PI);
    pm_emit_round(program, WHOLE, ANGLE);
    pm_emit_scale_add(program, ANGLE, -1, WHOLE, ANGLE);
    pm_emit_scale(program, ODD, 0.5, WHOLE);
    pm_emit_round(program, ODD, ODD);
    pm_emit_scale_add(program, ODD, -2, ODD, WHOLE);
    pm_emit_horner(program, ODD, ODD, ODD, -0.5); /* -(-1)^n / 2 */
    pm_emit_scale(program, ODD, -2, ODD);
    pm_emit_multiply(program, ANGLE, ANGLE, ODD);
    pm_emit_multiply(program, SQUARE, ANGLE, ANGLE);
    pm_emit_constant(program, SUM, terms[TERMS - 1]);
    for (int n = TERMS - 2; n >= 0; n--)
        pm_emit_horner(program, SUM, SUM, SQUARE, terms[n]);
    pm_emit_horner(program, SUM, SUM, ANGLE, sign * rf->offset);
    pm_emit_scale_add(program, energy, 1, SUM, energy);
    return POLYMAP_OK;
}

static void describe(const polymap_map *map, pm_traits *traits)
{
    (void)map;
    traits->needs_momenta = true;
}

static void code(pm_codec *codec, polymap_map *map)
{
    pm_rf *rf = map->data;
    pm_codec_require(codec, pm_has_time(map->dimension), "an RF kick lacks its plane");
    pm_code_numbers(codec, &rf->amplitude, 1);
    pm_code_numbers(codec, &rf->wavenumber, 1);
    pm_code_numbers(codec, &rf->phase, 1);
    pm_code_numbers(codec, &rf->offset, 1);
}

const pm_kind pm_rf_kind = {
    .method = POLYMAP_METHOD_RF,
    .tag = "RF",
    .name = "an RF kick",
    .data_size = sizeof(pm_rf),
    .compile = compile,
    .describe = describe,
    .code = code,
};

static polymap_status make_rf(polymap_context *context, polymap_variables variables, pm_rf rf,
                              polymap_map **map)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_variables(context, variables));
    PM_TRY(pm_check_finite(context, "an RF kick's amplitude, wavenumber, phase and offset",
                           (const double[]){rf.amplitude, rf.wavenumber, rf.phase, rf.offset}, 4));
    polymap_map *made = pm_map_new(&pm_rf_kind, PM_RING_DIMENSION, variables);
    if (made)
        *(pm_rf *)made->data = rf;
    return pm_map_deliver(context, made, map);
}

polymap_status polymap_map_rf_kick(polymap_context *context, polymap_variables variables,
                                   double amplitude, double wavenumber, double phase, double offset,
                                   polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(
        &call, make_rf(context, variables, (pm_rf){amplitude, wavenumber, phase, offset}, map));
}
