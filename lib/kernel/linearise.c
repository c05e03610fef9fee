/* The Jacobian, by carrying each register's derivatives through the lowered program. */
#include "kernel/derivatives.h"
#include "kernel/lower.h"

#include <math.h>
#include <string.h>

enum { COLUMNS = PM_RING_DIMENSION }; /* of the Jacobian, in one pass */

typedef struct {
    double value;
    double derivatives[COLUMNS];
} dual;

typedef struct {
    pm_sink sink;
    dual registers[PM_LOWERED_REGISTERS];
} tangent;

/* The chain rule, for one argument. A partial derivative of 0 hides even an infinite one. */
static PM_INLINE dual with(dual result, double partial, dual argument)
{
    if (partial == 0)
        return result;
#pragma GCC unroll 6
    for (int k = 0; k < COLUMNS; k++)
        result.derivatives[k] += partial * argument.derivatives[k];
    return result;
}

static PM_INLINE dual of_two(double value, double by_a, dual a, double by_b, dual b)
{
    return with(with((dual){.value = value}, by_a, a), by_b, b);
}

#define A state->registers[operation->a]
#define B state->registers[operation->b]
#define D state->registers[operation->d]
#define C ((dual){.value = operation->c})
#define ADD(a, b) of_two((a).value + (b).value, 1, a, 1, b)
#define MULTIPLY(a, b) of_two((a).value *(b).value, (b).value, a, (a).value, b)
#define FMA(a, b, d) \
    with(of_two(fma((a).value, (b).value, (d).value), (b).value, a, (a).value, b), 1, d)
#define DIVIDE(a, b) \
    of_two((a).value / (b).value, 1 / (b).value, a, -(a).value / ((b).value * (b).value), b)
#define ROOT(a) with((dual){.value = sqrt((a).value)}, 0.5 / sqrt((a).value), a)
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
    const int dimension = program->dimension;
    double start[PM_ROOM];
    memcpy(start, point, (size_t)dimension * sizeof *point);
    *jacobian = pm_matrix_identity(dimension);
    for (int first = 0; first < dimension; first += COLUMNS) {
        tangent state = {.sink = {.take = carry}};
        const int columns = dimension - first < COLUMNS ? dimension - first : COLUMNS;
        for (int k = 0; k < dimension; k++)
            state.registers[k].value = start[k];
        for (int j = 0; j < columns; j++)
            state.registers[first + j].derivatives[j] = 1;
        pm_lower_program(program, &state.sink);
        for (int k = 0; k < dimension; k++) {
            point[k] = state.registers[k].value;
            for (int j = 0; j < columns; j++)
                jacobian->at[k][first + j] = state.registers[k].derivatives[j];
        }
    }
}
