#include "map/compile.h"

#include "generator/action.h"
#include "map/paper_factors.h"

/* The kept energy waits in the last register, which no kick uses. */
enum { FIRST = PM_FIRST_SCRATCH, SECOND, THIRD, FOURTH, SAVED_ENERGY = PM_REGISTERS - 1 };

static double sign_of(polymap_direction direction)
{
    return direction == POLYMAP_FORWARD ? 1 : -1;
}

polymap_status pm_emit_factor(polymap_context *context, pm_program *program, pm_arena *arena,
                              const polymap_map *map, size_t factor, polymap_direction direction)
{
    const double sign = sign_of(direction);
    if (map->method == POLYMAP_METHOD_GENERATOR)
        return pm_emit_generator(context, program, map->dimension, map->generator.degree,
                                 map->generator.terms, sign, &(size_t){0});
    if (map->method == POLYMAP_METHOD_KICKS) {
        pm_emit_kick(program, &map->kicks[factor], sign);
        return POLYMAP_OK;
    }
    pm_paper_factor *kept = pm_arena_alloc(arena, 1, sizeof *kept);
    double *kick_terms = pm_doubles(arena, PM_PAPER_KICK_TERMS);
    if (!kept || !kick_terms)
        return pm_out_of_memory(context);
    *kept = pm_paper_factor_at(&map->paper, map->dimension, (int)factor + 1, kick_terms);
    pm_emit_paper_factor(program, kept, sign);
    return POLYMAP_OK;
}

/* Between slopes and canonical variables, as in taylor/slopes.h. */
static void emit_slopes(pm_program *program, int dimension, bool to_canonical)
{
    if (pm_has_time(dimension)) {
        pm_emit_offset(program, FIRST, 5, 1);
        pm_emit_scale(program, 4, -1, 4);
    } else {
        pm_emit_constant(program, FIRST, 1);
    }
    pm_emit_multiply(program, SECOND, 1, 1);
    if (dimension > 2)
        pm_emit_multiply_add(program, SECOND, 3, 3, SECOND);
    if (to_canonical) {
        pm_emit_offset(program, SECOND, SECOND, 1);
    } else {
        pm_emit_multiply(program, FIRST, FIRST, FIRST);
        pm_emit_scale_add(program, SECOND, -1, SECOND, FIRST);
    }
    pm_emit_root(program, SECOND, SECOND);
    for (int k = 1; k < dimension && k < 4; k += 2) {
        if (to_canonical)
            pm_emit_multiply(program, k, k, FIRST);
        pm_emit_divide(program, k, k, SECOND);
    }
}

static void emit_translation(pm_program *program, int dimension, double sign, const double *by)
{
    for (int k = 0; k < dimension; k++)
        if (by[k] != 0)
            pm_emit_offset(program, k, k, sign * by[k]);
}

static polymap_status emit_factors(polymap_context *context, pm_program *program, polymap_map *map,
                                   polymap_direction direction)
{
    pm_generator *h = &map->generator;
    if (map->method == POLYMAP_METHOD_GENERATOR)
        return pm_emit_generator(context, program, map->dimension, h->degree, h->terms,
                                 sign_of(direction), &h->products);
    const size_t count = polymap_map_factor_count(map);
    for (size_t i = 0; i < count; i++)
        PM_TRY(pm_emit_factor(context, program, &map->arena, map,
                              direction == POLYMAP_FORWARD ? i : count - 1 - i, direction));
    return POLYMAP_OK;
}

static polymap_status emit_factored(polymap_context *context, pm_program *program, polymap_map *map,
                                    polymap_direction direction)
{
    const pm_factor_frame *frame = &map->frame;
    const bool forward = direction == POLYMAP_FORWARD;
    const bool slopes = map->variables == POLYMAP_VARIABLES_ELEGANT;
    /* Taking the orbit off and putting it back would round the energy. */
    const bool saves_energy = map->keeps_energy && map->method == POLYMAP_METHOD_KICKS;
    if (saves_energy)
        pm_emit_copy(program, SAVED_ENERGY, map->optics.kept_energy);
    if (slopes)
        emit_slopes(program, map->dimension, true);
    emit_translation(program, map->dimension, -1, forward ? frame->entrance : frame->exit);
    pm_emit_shears(program, forward ? &frame->into : &frame->out_of, direction);
    PM_TRY(emit_factors(context, program, map, direction));
    pm_emit_shears(program, forward ? &frame->out_of : &frame->into, direction);
    emit_translation(program, map->dimension, 1, forward ? frame->exit : frame->entrance);
    if (saves_energy)
        pm_emit_copy(program, map->optics.kept_energy, SAVED_ENERGY);
    if (slopes)
        emit_slopes(program, map->dimension, false);
    return POLYMAP_OK;
}

/* sin(pi y) = (-1)^n sin(pi r), with n the integer nearest to y. For |r| <= 1/2 the Taylor series
 * through r^23 is exact to rounding, and unlike libm it is the same on every machine. */
static void emit_rf(pm_program *program, const polymap_map *map, double sign)
{
    enum { TERMS = 12, ANGLE = FIRST, WHOLE = SECOND, ODD = THIRD, SUM = FOURTH, SQUARE = WHOLE };
    const int energy = polymap_variables_energy(map->variables);
    double terms[TERMS] = {PM_PI * sign * map->rf.amplitude};
    for (int n = 1; n < TERMS; n++)
        terms[n] = terms[n - 1] * -(PM_PI * PM_PI) / (2 * n * (2 * n + 1));
    pm_emit_scale(program, ANGLE, map->rf.wavenumber / PM_PI, pm_conjugate(energy));
    pm_emit_offset(program, ANGLE, ANGLE, map->rf.phase / PM_PI);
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
    pm_emit_horner(program, SUM, SUM, ANGLE, sign * map->rf.offset);
    pm_emit_scale_add(program, energy, 1, SUM, energy);
}

static bool can_go(const polymap_map *map, polymap_direction direction)
{
    for (size_t i = 0; i < map->part_count; i++)
        if (!map->parts[i].map->programs[direction])
            return false;
    return map->method != POLYMAP_METHOD_CALLBACK || map->callback.functions[direction];
}

polymap_status pm_map_compile(polymap_context *context, polymap_map *map,
                              polymap_direction direction)
{
    if (!can_go(map, direction))
        return POLYMAP_OK;
    pm_program *program = map->programs[direction] = pm_program_new(map->dimension);
    if (!program)
        return pm_out_of_memory(context);
    if (map->method == POLYMAP_METHOD_RF) {
        emit_rf(program, map, sign_of(direction));
    } else if (map->method == POLYMAP_METHOD_CALLBACK) {
        pm_emit_callback(program, map->callback.functions[direction], map->callback.user);
    } else if (map->method == POLYMAP_METHOD_CHAIN) {
        for (size_t i = 0; i < map->part_count; i++) {
            const pm_part *part =
                &map->parts[direction == POLYMAP_FORWARD ? i : map->part_count - 1 - i];
            if (part->repeats > 0)
                pm_emit_repeat(program, part->map->programs[direction], part->repeats);
        }
    } else {
        PM_TRY(emit_factored(context, program, map, direction));
    }
    return pm_program_finish(program) ? POLYMAP_OK : pm_out_of_memory(context);
}
