#include "kernel/operations.h"

#include <stdlib.h>

pm_program *pm_program_new(int dimension)
{
    pm_program *program = calloc(1, sizeof *program);
    if (program)
        program->dimension = dimension;
    return program;
}

void pm_program_free(pm_program *program)
{
    if (!program)
        return;
    pm_arena_release(&program->arena);
    free(program->operations);
    free(program);
}

void pm_program_append(pm_program *program, pm_operation operation, double cost)
{
    if (!program->arena.failed && program->count == program->capacity) {
        const size_t capacity = 2 * program->capacity + 16;
        pm_operation *grown = realloc(program->operations, capacity * sizeof *grown);
        program->arena.failed = !grown;
        if (grown) {
            program->operations = grown;
            program->capacity = capacity;
        }
    }
    if (program->arena.failed)
        return;
    program->operations[program->count++] = operation;
    program->cost += cost;
}

static void emit(pm_program *program, pm_code code, int target, int a, int b, int d, double c)
{
    pm_program_append(program, pm_arithmetic(code, target, a, b, d, c),
                      code != PM_CONSTANT && code != PM_COPY);
}

void pm_emit_constant(pm_program *program, int target, double c)
{
    emit(program, PM_CONSTANT, target, 0, 0, 0, c);
}

void pm_emit_copy(pm_program *program, int target, int a)
{
    emit(program, PM_COPY, target, a, 0, 0, 0);
}

void pm_emit_offset(pm_program *program, int target, int a, double c)
{
    emit(program, PM_OFFSET, target, a, 0, 0, c);
}

void pm_emit_scale(pm_program *program, int target, double c, int a)
{
    emit(program, PM_SCALE, target, a, 0, 0, c);
}

void pm_emit_scale_add(pm_program *program, int target, double c, int a, int b)
{
    emit(program, PM_SCALE_ADD, target, a, b, 0, c);
}

void pm_emit_multiply(pm_program *program, int target, int a, int b)
{
    emit(program, PM_MULTIPLY, target, a, b, 0, 0);
}

void pm_emit_multiply_add(pm_program *program, int target, int a, int b, int d)
{
    emit(program, PM_MULTIPLY_ADD, target, a, b, d, 0);
}

void pm_emit_horner(pm_program *program, int target, int a, int b, double c)
{
    emit(program, PM_HORNER, target, a, b, 0, c);
}

void pm_emit_divide(pm_program *program, int target, int a, int b)
{
    emit(program, PM_DIVIDE, target, a, b, 0, 0);
}

void pm_emit_root(pm_program *program, int target, int a)
{
    emit(program, PM_ROOT, target, a, 0, 0, 0);
}

void pm_emit_round(pm_program *program, int target, int a)
{
    emit(program, PM_ROUND, target, a, 0, 0, 0);
}

void pm_emit_kick(pm_program *program, const pm_kick *kick, double sign)
{
    if (kick->planes > PM_NESTED_PLANES || kick->knobs > 0) {
        const pm_wide_kick *wide = pm_wide_kick_new(&program->arena, kick, sign);
        if (wide)
            pm_program_append(program, (pm_operation){.code = PM_WIDE_KICK, .data = wide},
                              wide->operations);
        return;
    }
    const pm_gradient *gradient = pm_gradient_new(&program->arena, kick, sign);
    if (!gradient)
        return;
    pm_program_append(program, (pm_operation){.code = PM_KICK, .data = gradient},
                      gradient->operations);
    program->cost_of_kicks += gradient->operations;
}

void pm_emit_noise(pm_program *program, int target)
{
    const double cost = 120; /* its integer operations too */
    pm_program_append(program, pm_arithmetic(PM_NOISE, target, 0, 0, 0, 0), cost);
}

void pm_emit_knob(pm_program *program, int knob, double centre)
{
    emit(program, PM_KNOB, PM_FIRST_KNOB + knob, 0, 0, 0, centre);
}

void pm_emit_repeat(pm_program *program, const pm_program *body, int64_t times)
{
    pm_program_append(program, (pm_operation){.code = PM_REPEAT, .repeat = {body, times}},
                      body->cost * (double)times);
    program->cost_of_kicks += body->cost_of_kicks * (double)times;
}

void pm_emit_callback(pm_program *program, pm_stage_fn function, void *user)
{
    pm_program_append(program,
                      (pm_operation){.code = PM_CALLBACK,
                                     .a = (uint8_t)program->dimension,
                                     .callback = {function, user}},
                      0);
}

double pm_program_operations(const pm_program *program)
{
    return program->cost;
}
