/* The Jacobian, by carrying each register's derivatives through the program. */
#include "kernel/derivatives.h"
#include "kernel/kernel.h"

#include <math.h>
#include <string.h>

typedef struct {
    const pm_kernel *kernel;
    double values[PM_REGISTERS];
    double derivatives[PM_REGISTERS][PM_ROOM];
} tangent;

static void add_term_to_hessian(double term, const int *exponents,
                                double powers[PM_PLANE_ROOM][PM_MAX_DEGREE],
                                double hessian[PM_PLANE_ROOM][PM_PLANE_ROOM])
{
    for (int i = 0; i < PM_PLANE_ROOM; i++)
        for (int j = 0; j <= i; j++) {
            int left[PM_PLANE_ROOM] = {exponents[0], exponents[1], exponents[2]};
            const int first = left[i]--;
            const int second = left[j]--;
            if (first > 0 && second > 0)
                hessian[j][i] = hessian[i][j] += term * first * second * powers[0][left[0]] *
                                                 powers[1][left[1]] * powers[2][left[2]];
        }
}

static void carry_through_kick(const pm_gradient *gradient, tangent *state)
{
    const pm_kick *kick = gradient->kick;
    double powers[PM_PLANE_ROOM][PM_MAX_DEGREE] = {{1}, {1}, {1}};
    double q_derivatives[PM_PLANE_ROOM][PM_ROOM] = {{0}};
    for (int k = 0; k < kick->planes; k++) {
        const int base = pm_kick_base(kick, k);
        const int moved = pm_kick_moved(kick, k);
        for (int n = 1; n <= kick->degree; n++)
            powers[k][n] =
                powers[k][n - 1] * fma(kick->tilts[k], state->values[moved], state->values[base]);
        for (int j = 0; j < PM_ROOM; j++)
            q_derivatives[k][j] =
                state->derivatives[base][j] + kick->tilts[k] * state->derivatives[moved][j];
    }
    double hessian[PM_PLANE_ROOM][PM_PLANE_ROOM] = {{0}};
    const double *term = kick->terms;
    for (int degree = 0; degree <= kick->degree; degree++)
        for (int rest = 0; rest <= (kick->planes > 1 ? degree : 0); rest++)
            for (int c = 0; c <= (kick->planes > 2 ? rest : 0); c++, term++)
                if (*term != 0)
                    add_term_to_hessian(*term, (const int[]){degree - rest, rest - c, c}, powers,
                                        hessian);
    for (int k = 0; k < kick->planes; k++)
        for (int i = 0; i < kick->planes; i++) {
            const double gain = (kick->swapped[k] ? -1 : 1) * gradient->sign * hessian[k][i];
            pm_series_add(PM_ROOM, gain, q_derivatives[i],
                          state->derivatives[pm_kick_moved(kick, k)]);
            pm_series_add(PM_ROOM, -kick->tilts[k] * gain, q_derivatives[i],
                          state->derivatives[pm_kick_base(kick, k)]);
        }
}

static void carry_through_arithmetic(const pm_operation *operation, tangent *state)
{
    const double a = state->values[operation->a];
    const double b = state->values[operation->b];
    const double c = operation->c;
    /* The derivatives by the registers a, b and d. */
    const double partials[][3] = {[PM_CONSTANT] = {0},
                                  [PM_COPY] = {1},
                                  [PM_OFFSET] = {1},
                                  [PM_SCALE] = {c},
                                  [PM_SCALE_ADD] = {c, 1},
                                  [PM_MULTIPLY] = {b, a},
                                  [PM_MULTIPLY_ADD] = {b, a, 1},
                                  [PM_HORNER] = {b, a},
                                  [PM_DIVIDE] = {1 / b, -a / (b * b)},
                                  [PM_ROOT] = {0.5 / sqrt(a)},
                                  [PM_ROUND] = {0}};
    const int sources[3] = {operation->a, operation->b, operation->d};
    double derivatives[PM_ROOM] = {0};
    for (int i = 0; i < 3; i++)
        if (partials[operation->code][i] != 0)
            pm_series_add(PM_ROOM, partials[operation->code][i], state->derivatives[sources[i]],
                          derivatives);
    memcpy(state->derivatives[operation->target], derivatives, sizeof derivatives);
}

static void carry(const pm_program *program, tangent *state)
{
    for (size_t n = 0; n < program->count; n++) {
        const pm_operation *operation = &program->operations[n];
        if (operation->code == PM_REPEAT) {
            for (int64_t i = 0; i < operation->repeat.times; i++)
                carry(operation->repeat.body, state);
        } else if (operation->code != PM_CALLBACK) {
            if (operation->code == PM_KICK)
                carry_through_kick(operation->gradient, state);
            else
                carry_through_arithmetic(operation, state);
            state->kernel->step(operation, state->values);
        }
    }
}

void pm_program_linearise(const pm_program *program, double *point, pm_matrix *jacobian)
{
    tangent state = {.kernel = pm_kernel_of(NULL)};
    for (int k = 0; k < program->dimension; k++) {
        state.values[k] = point[k];
        state.derivatives[k][k] = 1;
    }
    carry(program, &state);
    *jacobian = pm_matrix_identity(program->dimension);
    for (int k = 0; k < program->dimension; k++) {
        point[k] = state.values[k];
        memcpy(jacobian->at[k], state.derivatives[k], sizeof state.derivatives[k]);
    }
}
