/* A template: a whole kernel. The includer defines
 *   vector, with the operators + * /, and WIDTH doubles in it; VECTORS of them are in flight
 *   vector_of, vector_fma, vector_root and vector_round
 *   optionally triple, a vector of at least three, with triple_of, triple_load and triple_fma
 *   KERNEL, its NAME, and FEW.
 * A batch has particles across the lanes. One particle alone has the three derivatives there. */
#include "kernel/kernel.h"

#include <math.h>
#include <string.h>

#define PM_INLINE inline __attribute__((always_inline))
#define EACH(i) _Pragma("GCC unroll 8") for (int i = 0; i < VECTORS; i++)

enum { LANES = WIDTH * VECTORS };

#ifndef HAS_TRIPLE
typedef struct {
    double at[PM_PLANES];
} triple;

static PM_INLINE triple triple_of(double value)
{
    return (triple){{value, value, value}};
}

static PM_INLINE triple triple_load(const double *values)
{
    return (triple){{values[0], values[1], values[2]}};
}

static PM_INLINE triple triple_fma(triple a, triple b, triple c)
{
    return (triple){{fma(a.at[0], b.at[0], c.at[0]), fma(a.at[1], b.at[1], c.at[1]),
                     fma(a.at[2], b.at[2], c.at[2])}};
}
#endif

#define H_TYPE vector
#define H_COUNT VECTORS
#define H_FMA vector_fma
#define H_LOAD(coefficient) vector_of(*(coefficient))
#define H_NAME(name) batch_##name
#include "kernel/horner.h"

#define H_TYPE triple
#define H_COUNT 1
#define H_FMA triple_fma
#define H_LOAD triple_load
#define H_NAME(name) one_##name
#include "kernel/horner.h" /* NOLINT(readability-duplicate-include): a second instance */

/* Where a plane's Q goes among the outer, middle and inner variables. */
static PM_INLINE int slot_of(const pm_kick *kick, int plane)
{
    return plane == 0 && kick->planes < PM_PLANES ? 2 : plane;
}

static PM_INLINE void kick_batch(const pm_gradient *gradient, vector (*registers)[VECTORS])
{
    const pm_kick *kick = gradient->kick;
    batch_values q[PM_PLANES];
    batch_values second;
    EACH (i)
        q[0].at[i] = q[1].at[i] = vector_of(0);
    for (int k = 0; k < kick->planes; k++) {
        const vector slope = vector_of(kick->slopes[k]);
        const vector *base = registers[pm_kick_base(kick, k)];
        const vector *moved = registers[pm_kick_moved(kick, k)];
        batch_values *own = &q[slot_of(kick, k)];
        EACH (i)
            own->at[i] = vector_fma(slope, moved[i], base[i]);
    }
    EACH (i)
        second.at[i] = q[1].at[i];
    if (gradient->even)
        EACH (i)
            q[1].at[i] = second.at[i] * second.at[i];
    for (int k = 0; k < kick->planes; k++) {
        batch_values sum;
        EACH (i)
            sum.at[i] = vector_of(0);
        batch_evaluate(gradient, q, gradient->coefficients + k, &sum);
        if (gradient->even && k == 1)
            EACH (i)
                sum.at[i] = sum.at[i] * second.at[i];
        const vector slope = vector_of(-kick->slopes[k]);
        vector *base = registers[pm_kick_base(kick, k)];
        vector *moved = registers[pm_kick_moved(kick, k)];
        EACH (i)
            moved[i] = moved[i] + sum.at[i];
        EACH (i)
            base[i] = vector_fma(slope, sum.at[i], base[i]);
    }
}

static PM_INLINE void kick_one(const pm_gradient *gradient, double *registers)
{
    const pm_kick *kick = gradient->kick;
    double plain[PM_PLANES] = {0};
    for (int k = 0; k < kick->planes; k++)
        plain[slot_of(kick, k)] = fma(kick->slopes[k], registers[pm_kick_moved(kick, k)],
                                      registers[pm_kick_base(kick, k)]);
    const one_values q[PM_PLANES] = {{{triple_of(plain[0])}},
                                     {{triple_of(gradient->even ? plain[1] * plain[1] : plain[1])}},
                                     {{triple_of(plain[2])}}};
    one_values sum = {{triple_of(0)}};
    one_evaluate(gradient, q, gradient->coefficients, &sum);
    double derivatives[PM_PLANES];
    memcpy(derivatives, &sum, sizeof derivatives);
    if (gradient->even)
        derivatives[1] *= plain[1];
    for (int k = 0; k < kick->planes; k++) {
        double *base = &registers[pm_kick_base(kick, k)];
        registers[pm_kick_moved(kick, k)] += derivatives[k];
        *base = fma(-kick->slopes[k], derivatives[k], *base);
    }
}

#define A registers[operation->a][i]
#define B registers[operation->b][i]
#define D registers[operation->d][i]
#define C constant
#define FMA vector_fma
#define ROOT vector_root
#define ROUND vector_round
#define CASE(code, value) \
    case code: \
        EACH (i) \
            target[i] = (value); \
        break;

static PM_INLINE void step_batch(const pm_operation *shared, double *values)
{
    vector(*registers)[VECTORS] = (vector(*)[VECTORS])values;
    /* A copy, because vectors may alias anything and would make each field be read again. */
    const pm_operation copy = *shared;
    const pm_operation *operation = &copy;
    vector *target = registers[operation->target];
    const vector constant = vector_of(operation->c);
    switch (operation->code) {
        PM_ARITHMETIC(CASE)
    default:
        kick_batch(operation->gradient, registers);
    }
}

#undef A
#undef B
#undef D
#undef C
#undef FMA
#undef ROOT
#undef ROUND
#undef CASE
#define A registers[operation->a]
#define B registers[operation->b]
#define D registers[operation->d]
#define C operation->c
#define FMA fma
#define ROOT sqrt
#define ROUND rint
#define CASE(code, value) \
    case code: \
        registers[operation->target] = (value); \
        break;

static PM_INLINE void step_one(const pm_operation *operation, double *registers)
{
    switch (operation->code) {
        PM_ARITHMETIC(CASE)
    default:
        kick_one(operation->gradient, registers);
    }
}

static void step(const pm_operation *operation, double *registers)
{
    step_one(operation, registers);
}

static void run_batch(const pm_program *program, pm_lanes *lanes);
static void run_one(const pm_program *program, pm_lanes *lanes);

static PM_INLINE void run(const pm_program *program, bool batch, pm_lanes *lanes)
{
    const size_t count = program->count;
    for (size_t n = 0; n < count; n++) {
        const pm_operation *operation = &program->operations[n];
        if (operation->code <= PM_KICK && batch)
            step_batch(operation, lanes->registers);
        else if (operation->code <= PM_KICK)
            step_one(operation, lanes->registers);
        else if (operation->code == PM_CALLBACK)
            pm_call_host(operation, program->dimension, lanes);
        else
            for (int64_t i = 0; i < operation->repeat.times; i++)
                (batch ? run_batch : run_one)(operation->repeat.body, lanes);
    }
}

static void run_batch(const pm_program *program, pm_lanes *lanes)
{
    run(program, true, lanes);
}

static void run_one(const pm_program *program, pm_lanes *lanes)
{
    run(program, false, lanes);
}

static PM_INLINE void advance(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                              size_t width, bool batch, pm_lanes *lanes)
{
    const size_t live = batch ? lanes->live : 1;
    for (lanes->elapsed = 0; lanes->elapsed < turns;) {
        memcpy(lanes->previous, lanes->registers, PM_DIM * width * sizeof(double));
        (batch ? run_batch : run_one)(program, lanes);
        lanes->elapsed++;
        int64_t outside = lanes->failure;
        for (int k = 0; bounds && k < program->dimension; k++) {
            const double *values = lanes->registers + (size_t)k * width;
            const double centre = bounds->centre[k];
            const double reach = bounds->reach[k];
#pragma omp simd reduction(| : outside)
            for (size_t i = 0; i < live; i++)
                outside |= !(fabs(values[i] - centre) <= reach);
        }
        if (outside)
            return;
    }
}

static void advance_batch(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                          pm_lanes *lanes)
{
    advance(program, bounds, turns, LANES, true, lanes);
}

static void advance_one(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                        pm_lanes *lanes)
{
    advance(program, bounds, turns, 1, false, lanes);
}

const pm_kernel KERNEL = {NAME, LANES, FEW, advance_batch, advance_one, step};
