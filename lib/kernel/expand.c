/* The Taylor expansion, by running the program on truncated series. */
#include "kernel/derivatives.h"
#include "kernel/operations.h"

#include <math.h>
#include <string.h>

bool pm_kick_expand(const pm_kick *kick, double sign, pm_algebra algebra, double *vector)
{
    pm_arena scratch = {0};
    pm_basis powers;
    double *q = pm_series_alloc(algebra, &scratch, PM_PLANE_ROOM + 1 + algebra.order);
    double *derivative = pm_doubles(&scratch, pm_term_count(kick->planes, kick->degree));
    const bool ready =
        q && derivative && pm_basis_init(&powers, &scratch, kick->planes, kick->degree);
    double constants[PM_PLANE_ROOM] = {0};
    for (int k = 0; ready && k < kick->planes; k++) {
        double *own = q + pm_at(algebra, k);
        pm_series_add(algebra.count, 1, vector + pm_at(algebra, pm_kick_base(kick, k)), own);
        pm_series_add(algebra.count, kick->tilts[k],
                      vector + pm_at(algebra, pm_kick_moved(kick, k)), own);
        constants[k] = own[0];
    }
    for (int k = 0; ready && k < kick->planes; k++) {
        const pm_algebra outer = pm_algebra_at(&powers, kick->degree - 1);
        double *gradient = q + pm_at(algebra, PM_PLANE_ROOM);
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

/* Two more series follow the registers, as work space. */
static void expand_arithmetic(const pm_operation *operation, pm_algebra algebra, double *registers)
{
    const pm_code code = (pm_code)operation->code;
    const double *a = registers + pm_at(algebra, operation->a);
    const double *b = registers + pm_at(algebra, operation->b);
    double *result = registers + pm_at(algebra, PM_REGISTERS);
    memset(result, 0, algebra.count * sizeof *result);
    if (code == PM_CONSTANT || code == PM_OFFSET || code == PM_HORNER)
        result[0] = operation->c;
    if (code == PM_SCALE_ADD || code == PM_MULTIPLY_ADD)
        pm_series_add(algebra.count, 1,
                      code == PM_SCALE_ADD ? b : registers + pm_at(algebra, operation->d), result);
    if (code == PM_COPY || code == PM_OFFSET)
        pm_series_add(algebra.count, 1, a, result);
    if (code == PM_SCALE || code == PM_SCALE_ADD)
        pm_series_add(algebra.count, operation->c, a, result);
    if (code == PM_MULTIPLY || code == PM_MULTIPLY_ADD || code == PM_HORNER)
        pm_series_multiply_add(algebra, 1, a, b, result);
    if (code == PM_ROUND || code == PM_ROOT)
        result[0] = code == PM_ROUND ? rint(a[0]) : sqrt(a[0]);
    if (code == PM_DIVIDE || code == PM_ROOT)
        solve(algebra, a, code == PM_ROOT ? result : b, result, result + algebra.count);
    memcpy(registers + pm_at(algebra, operation->target), result, algebra.count * sizeof *result);
}

static bool expand(const pm_program *program, pm_algebra algebra, double *registers)
{
    bool done = true;
    for (size_t n = 0; done && n < program->count; n++) {
        const pm_operation *operation = &program->operations[n];
        if (operation->code == PM_KICK)
            done = pm_kick_expand(operation->gradient->kick, operation->gradient->sign, algebra,
                                  registers);
        else if (operation->code == PM_REPEAT)
            for (int64_t i = 0; done && i < operation->repeat.times; i++)
                done = expand(operation->repeat.body, algebra, registers);
        else if (operation->code != PM_CALLBACK)
            expand_arithmetic(operation, algebra, registers);
    }
    return done;
}

bool pm_program_expand(const pm_program *program, pm_algebra algebra, double *vector)
{
    const size_t bytes = pm_at(algebra, program->dimension) * sizeof *vector;
    pm_arena scratch = {0};
    double *registers = pm_series_alloc(algebra, &scratch, PM_REGISTERS + 2);
    const bool done = registers && expand(program, algebra, memcpy(registers, vector, bytes));
    if (done)
        memcpy(vector, registers, bytes);
    pm_arena_release(&scratch);
    return done;
}
