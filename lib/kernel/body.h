/* A template: a whole kernel. The includer defines
 *   vector, with the operators + * /, and WIDTH doubles in it
 *   GROUP, the vectors that a kick keeps in the processor's registers, and the GROUPS in a batch
 *   vector_of, vector_fma, vector_root and vector_round
 *   optionally triple, a vector of at least three, with triple_of, triple_load and triple_fma
 *   optionally horner_load, horner_fma and horner_fma_from; see kick_batch.h
 *   KERNEL, its NAME, and FEW.
 * A batch has particles across the lanes. One particle alone has the three derivatives there. */
#include "kernel/kernel.h"

#include <math.h>
#include <string.h>

#define PM_APART __attribute__((noinline))
#define PM_INLINE inline __attribute__((always_inline))
#define EACH(i) _Pragma("GCC unroll 8") for (int(i) = 0; (i) < GROUP; (i)++)

enum { IN_A_GROUP = WIDTH * GROUP, LANES = IN_A_GROUP * GROUPS };
_Static_assert(IN_A_GROUP *GROUPS <= PM_MOST_LANES, "a batch fits pm_lanes");

#include "kernel/kick_batch.h"
#include "kernel/kick_one.h"

#define A registers[operation->a][g].at[i]
#define B registers[operation->b][g].at[i]
#define D registers[operation->d][g].at[i]
#define C constant
#define FMA vector_fma
#define ROOT vector_root
#define ROUND vector_round
#define CASE(code, value) \
    case code: \
        for (size_t g = 0; g < groups; g++) \
            EACH (i) \
                target[g].at[i] = (value); \
        break;

static PM_INLINE void step_batch(const pm_operation *shared, double *values, size_t groups)
{
    group(*registers)[GROUPS] = (group(*)[GROUPS])values;
    /* A copy, because vectors may alias anything and would make each field be read again. */
    const pm_operation copy = *shared;
    const pm_operation *operation = &copy;
    group *target = registers[operation->target];
    const vector constant = vector_of(operation->c);
    switch (operation->code) {
        PM_ARITHMETIC(CASE)
    default:
        kick_batch(operation->gradient, registers, groups);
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
    const size_t groups = (lanes->live - 1) / IN_A_GROUP + 1;
    for (size_t n = 0; n < count; n++) {
        const pm_operation *operation = &program->operations[n];
        if (operation->code <= PM_KICK && batch)
            step_batch(operation, lanes->registers, groups);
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
        memcpy(lanes->previous, lanes->registers, PM_ROOM * width * sizeof(double));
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

const pm_kernel KERNEL = {NAME, LANES, IN_A_GROUP, FEW, advance_batch, advance_one, step};
