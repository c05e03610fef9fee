#include "map/frame.h"

#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

enum { FIRST = PM_FIRST_SCRATCH, SECOND, SAVED_ENERGY = PM_REGISTERS - 1 };

polymap_status pm_factor_frame_init(polymap_context *context, pm_factor_frame *frame,
                                    const pm_affine *affine, pm_matrix out_of,
                                    const pm_optics *optics)
{
    const int dimension = optics->dimension;
    const int kept_energy = optics->kept_energy;
    memcpy(frame->entrance, affine->entrance, sizeof frame->entrance);
    memcpy(frame->exit, affine->exit, sizeof frame->exit);
    const pm_matrix into = pm_matrix_multiply(pm_matrix_symplectic_inverse(out_of), affine->matrix);
    if (!pm_shears_from_matrix(into, dimension, kept_energy, &frame->into) ||
        !pm_shears_from_matrix(out_of, dimension, kept_energy, &frame->out_of))
        return pm_fail(context, POLYMAP_ENUMERIC, "the linear part of the map overflows");
    return POLYMAP_OK;
}

/* Between slopes and canonical variables, as in taylor/slopes.h. */
static void emit_slopes(pm_program *program, int dimension, bool to_canonical)
{
    if (pm_has_time(dimension)) {
        pm_emit_offset(program, FIRST, PM_ELEGANT_ENERGY, 1);
        pm_emit_scale(program, PM_ELEGANT_PATH, -1, PM_ELEGANT_PATH);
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
    for (int k = 1; k < pm_transverse(dimension); k += 2) {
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

polymap_status pm_emit_framed(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction, pm_emit_factor_fn emit,
                              bool restores_energy)
{
    const pm_factor_frame *frame = &map->frame;
    const bool forward = direction == POLYMAP_FORWARD;
    const bool slopes = map->variables == POLYMAP_VARIABLES_ELEGANT;
    const bool saves_energy = map->keeps_energy && restores_energy;
    if (saves_energy)
        pm_emit_copy(program, SAVED_ENERGY, map->optics.kept_energy);
    if (slopes)
        emit_slopes(program, map->dimension, true);
    emit_translation(program, map->dimension, -1, forward ? frame->entrance : frame->exit);
    pm_emit_shears(program, forward ? &frame->into : &frame->out_of, direction);
    const size_t count = map->kind->factor_count(map);
    for (size_t i = 0; i < count; i++)
        PM_TRY(emit(context, program, &map->arena, map, forward ? i : count - 1 - i,
                    pm_sign_of(direction)));
    pm_emit_shears(program, forward ? &frame->out_of : &frame->into, direction);
    emit_translation(program, map->dimension, 1, forward ? frame->exit : frame->entrance);
    if (saves_energy)
        pm_emit_copy(program, map->optics.kept_energy, SAVED_ENERGY);
    if (slopes)
        emit_slopes(program, map->dimension, false);
    return POLYMAP_OK;
}

polymap_status pm_compile_framed(polymap_context *context, pm_program *program, polymap_map *map,
                                 polymap_direction direction)
{
    return pm_emit_framed(context, program, map, direction, map->kind->emit_factor, true);
}

static void code_shears(pm_codec *codec, pm_shears *shears, int dimension)
{
    pm_code_field(codec, &shears->count, 0,
                  dimension > PM_RING_DIMENSION ? PM_MAX_SHEARS : PM_MAX_SHEARS / 2);
    for (int i = 0; i < shears->count; i++) {
        pm_shear *step = &shears->steps[i];
        pm_code_field(codec, &step->target, 0, dimension - 1);
        pm_code_field(codec, &step->source, 0, dimension - 1);
        pm_code_numbers(codec, &step->factor, 1);
        int exponent = 0;
        pm_codec_require(
            codec,
            step->target != step->source ||
                (fabs(frexp(step->factor, &exponent)) == 0.5 && isfinite(1 / step->factor)),
            "a scaling is not a power of two");
    }
}

void pm_code_framed(pm_codec *codec, polymap_map *map,
                    void (*code_factors)(pm_codec *codec, polymap_map *map))
{
    pm_code_numbers(codec, map->frame.entrance, (size_t)map->dimension);
    code_shears(codec, &map->frame.into, map->dimension);
    code_factors(codec, map);
    code_shears(codec, &map->frame.out_of, map->dimension);
    pm_code_numbers(codec, map->frame.exit, (size_t)map->dimension);
}
