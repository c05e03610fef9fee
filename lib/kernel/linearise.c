/* The Jacobian, by carrying each register's derivatives through the lowered program. */
#include "kernel/derivatives.h"
#include "kernel/lower.h"

#include <math.h>

typedef struct {
    double value;
    double derivatives[PM_ROOM];
} dual;

typedef struct {
    pm_sink sink;
    int dimension;
    dual registers[PM_LOWERED_REGISTERS];
} tangent;

/* The chain rule, for one argument. A partial derivative of 0 hides even an infinite one. */
static PM_INLINE dual with(const tangent *state, dual result, double partial, dual argument)
{
    for (int k = 0; partial != 0 && k < state->dimension; k++)
        result.derivatives[k] += partial * argument.derivatives[k];
    return result;
}

static PM_INLINE dual of_two(const tangent *state, double value, double by_a, dual a, double by_b,
                             dual b)
{
    return with(state, with(state, (dual){.value = value}, by_a, a), by_b, b);
}

#define A state->registers[operation->a]
#define B state->registers[operation->b]
#define D state->registers[operation->d]
#define C ((dual){.value = operation->c})
#define ADD(a, b) of_two(state, (a).value + (b).value, 1, a, 1, b)
#define MULTIPLY(a, b) of_two(state, (a).value *(b).value, (b).value, a, (a).value, b)
#define FMA(a, b, d) \
    with(state, of_two(state, fma((a).value, (b).value, (d).value), (b).value, a, (a).value, b), \
         1, d)
#define DIVIDE(a, b) \
    of_two(state, (a).value / (b).value, 1 / (b).value, a, -(a).value / ((b).value * (b).value), b)
#define ROOT(a) with(state, (dual){.value = sqrt((a).value)}, 0.5 / sqrt((a).value), a)
#define ROUND(a) ((dual){.value = rint((a).value)})
#define CASE(code, result) \
    case code: \
        state->registers[operation->target] = (result); \
        break;

static void carry(pm_sink *sink, const pm_operation *operation)
{
    tangent *state = (tangent *)sink;
    switch (operation->code) {
        PM_ARITHMETIC(CASE)
    default:
        break;
    }
}

void pm_program_linearise(const pm_program *program, double *point, pm_matrix *jacobian)
{
    tangent state = {.sink = {.take = carry}, .dimension = program->dimension};
    for (int k = 0; k < program->dimension; k++) {
        state.registers[k].value = point[k];
        state.registers[k].derivatives[k] = 1;
    }
    pm_lower_program(program, &state.sink);
    *jacobian = pm_matrix_identity(program->dimension);
    for (int k = 0; k < program->dimension; k++) {
        point[k] = state.registers[k].value;
        for (int j = 0; j < program->dimension; j++)
            jacobian->at[k][j] = state.registers[k].derivatives[j];
    }
}
