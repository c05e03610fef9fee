/* The Taylor expansion, by running the program on truncated series. */
#include "kernel/derivatives.h"
#include "kernel/lower.h"

#include <math.h>
#include <string.h>

bool pm_kick_expand(const pm_kick *kick, double sign, pm_algebra algebra, const double *knobs,
                    double *vector)
{
    const int variables = pm_kick_variables(kick);
    pm_arena scratch = {0};
    pm_basis powers;
    double *q = pm_series_alloc(algebra, &scratch, variables + 1 + algebra.order);
    double *derivative = pm_doubles(&scratch, pm_term_count(variables, kick->degree));
    const bool ready = q && derivative && pm_basis_init(&powers, &scratch, variables, kick->degree);
    double constants[PM_ROOM] = {0};
    if (ready && knobs)
        memcpy(q + pm_at(algebra, kick->planes), knobs, pm_at(algebra, kick->knobs) * sizeof *q);
    for (int k = 0; ready && k < kick->planes; k++) {
        double *own = q + pm_at(algebra, k);
        pm_series_add(algebra.count, 1, vector + pm_at(algebra, pm_kick_base(kick, k)), own);
        pm_series_add(algebra.count, kick->tilts[k],
                      vector + pm_at(algebra, pm_kick_moved(kick, k)), own);
        constants[k] = own[0];
    }
    for (int k = 0; ready && k < kick->planes; k++) {
        const pm_algebra outer = pm_algebra_at(&powers, kick->degree - 1);
        double *gradient = q + pm_at(algebra, variables);
        pm_series_derivative(pm_algebra_at(&powers, kick->degree), kick->terms, k, derivative);
        pm_series_shift(outer, constants, derivative);
        pm_series_compose(outer, derivative, algebra, q, gradient, gradient + algebra.count);
        const double gain = kick->swapped[k] ? -sign : sign;
        pm_series_add(algebra.count, gain, gradient,
                      vector + pm_at(algebra, pm_kick_moved(kick, k)));
        pm_series_add(algebra.count, -gain * kick->tilts[k], gradient,
                      vector + pm_at(algebra, pm_kick_base(kick, k)));
    }
    pm_arena_release(&scratch);
    return ready;
}

/* Solves x divisor = a for x, one more order in each pass. For a root, the divisor is x itself. */
static void solve(pm_algebra algebra, const double *a, const double *divisor, double *x,
                  double *miss)
{
    const double slope = divisor == x ? 2 * x[0] : divisor[0];
    for (int pass = 0; pass <= algebra.order; pass++) {
        memcpy(miss, a, algebra.count * sizeof *miss);
        pm_series_multiply_add(algebra, -1, x, divisor, miss);
        pm_series_add(algebra.count, 1 / slope, miss, x);
    }
}

/* Three more series follow the registers: a constant, a result and work space. */
typedef struct {
    pm_sink sink;
    pm_algebra algebra;
    double *registers, *constant, *result, *work;
} expansion;

static const double *constant(const expansion *state, double c)
{
    state->constant[0] = c;
    return state->constant;
}

static const double *add(const expansion *state, const double *a, const double *b)
{
    pm_series_add(state->algebra.count, 1, a, state->result);
    pm_series_add(state->algebra.count, 1, b, state->result);
    return state->result;
}

/* a b, plus d unless it is NULL. */
static const double *multiply(const expansion *state, const double *a, const double *b,
                              const double *d)
{
    if (d)
        pm_series_add(state->algebra.count, 1, d, state->result);
    if (a == state->constant)
        pm_series_add(state->algebra.count, a[0], b, state->result);
    else
        pm_series_multiply_add(state->algebra, 1, a, b, state->result);
    return state->result;
}

static const double *starting_at(const expansion *state, double value)
{
    state->result[0] = value;
    return state->result;
}

static const double *divide(const expansion *state, const double *a, const double *divisor)
{
    solve(state->algebra, a, divisor, state->result, state->work);
    return state->result;
}

#define A (state->registers + pm_at(state->algebra, operation->a))
#define B (state->registers + pm_at(state->algebra, operation->b))
#define D (state->registers + pm_at(state->algebra, operation->d))
#define C constant(state, operation->c)
#define ADD(a, b) add(state, a, b)
#define MULTIPLY(a, b) multiply(state, a, b, NULL)
#define FMA(a, b, d) multiply(state, a, b, d)
#define DIVIDE(a, b) divide(state, a, b)
#define ROOT(a) divide(state, a, starting_at(state, sqrt(*(a))))
#define ROUND(a) starting_at(state, rint(*(a)))
#define CASE(code, value) \
    case code: \
        memmove(target, value, bytes); \
        break;

static void expand_arithmetic(pm_sink *sink, const pm_operation *operation)
{
    const expansion *state = (const expansion *)sink;
    const size_t bytes = state->algebra.count * sizeof(double);
    double *target = state->registers + pm_at(state->algebra, operation->target);
    memset(state->result, 0, bytes);
    switch (operation->code) {
        PM_ARITHMETIC(CASE)
    default:
        break;
    }
}

static bool expand(const pm_program *program, expansion *state)
{
    bool done = true;
    for (size_t n = 0; done && n < program->count; n++) {
        const pm_operation *operation = &program->operations[n];
        /* Composing series is faster than a kick's lowering, as it drops high orders early. */
        if (operation->code == PM_KICK) {
            const pm_gradient *gradient = operation->data;
            done = pm_kick_expand(gradient->kick, gradient->sign, state->algebra, NULL,
                                  state->registers);
        } else if (operation->code == PM_WIDE_KICK) {
            const pm_wide_kick *wide = operation->data;
            done = pm_kick_expand(wide->kick, wide->sign, state->algebra,
                                  state->registers + pm_at(state->algebra, PM_FIRST_KNOB),
                                  state->registers);
        } else if (operation->code == PM_REPEAT) {
            for (int64_t i = 0; done && i < operation->repeat.times; i++)
                done = expand(operation->repeat.body, state);
        } else {
            pm_lower(operation, &state->sink);
        }
    }
    return done;
}

bool pm_program_expand(const pm_program *program, pm_algebra algebra, double *vector)
{
    const size_t bytes = pm_at(algebra, program->dimension) * sizeof *vector;
    pm_arena scratch = {0};
    double *registers = pm_series_alloc(algebra, &scratch, PM_LOWERED_REGISTERS + 3);
    if (!registers)
        return false;
    double *spare = registers + pm_at(algebra, PM_LOWERED_REGISTERS);
    expansion state = {{.take = expand_arithmetic},      algebra,
                       memcpy(registers, vector, bytes), spare,
                       spare + pm_at(algebra, 1),        spare + pm_at(algebra, 2)};
    const bool done = expand(program, &state);
    if (done)
        memcpy(vector, registers, bytes);
    pm_arena_release(&scratch);
    return done;
}
