/* A template: `advance`, a pm_advance_fn. The includer defines
 *   vector, with the operators + * /, and WIDTH doubles in it
 *   vector_of, vector_fma, vector_fnma, vector_root and vector_round
 * and for a batch, which has particles across the lanes,
 *   GROUP, the vectors that a kick keeps in the processor's registers, and the GROUPS in a batch
 *   SPAN, the same as GROUP for a formula
 *   optionally HOLDS_LENSES; see lens_run.h
 *   optionally horner_load, horner_fma and horner_fma_from; see kick_batch.h
 * or for one particle,
 *   ALONE
 *   optionally triple, a vector of at least three, with triple_of, triple_load and triple_fma. */
#include "kernel/kernel.h"

#include <math.h>
#include <string.h>

#ifdef ALONE
#define GROUP 1
#define GROUPS 1
#define SPAN 1
#define HOLDS_LENSES
#endif

#define PM_APART __attribute__((noinline))
#define EACH(i) _Pragma("GCC unroll 8") for (int(i) = 0; (i) < GROUP; (i)++)

enum { VECTORS = GROUP * GROUPS, LANES = WIDTH * VECTORS };
_Static_assert(LANES <= (int)PM_MOST_LANES && VECTORS % SPAN == 0, "a batch fits, in whole spans");

static PM_INLINE size_t live_vectors(const pm_lanes *lanes)
{
    return LANES == 1 ? 1 : (lanes->live - 1) / WIDTH + 1;
}

#include "kernel/values.h"

#ifdef ALONE
#include "kernel/kick_one.h"
#else
#include "kernel/kick_batch.h"
#endif

#include "kernel/lens_run.h"
#include "kernel/linear_run.h"
#include "kernel/noise_run.h"
#include "kernel/paper_actions.h"
#include "kernel/wide_kick_run.h"

/* The simd pragma is a hint, and clang warns where it does not take it. */
#ifdef __clang__
#pragma clang diagnostic ignored "-Wpass-failed"
#endif

static PM_APART void run_paper(const pm_operation *operation, pm_lanes *lanes)
{
    const pm_paper_factor *factor = operation->data;
    EVERY_SPAN (z, lanes)
        act_in_closed_form(factor, z);
}

static void run(const pm_program *program, pm_lanes *lanes);

static void run_repeat(const pm_operation *operation, pm_lanes *lanes)
{
    for (int64_t i = 0; i < operation->repeat.times; i++)
        run(operation->repeat.body, lanes);
}

static void run_knob(const pm_operation *operation, pm_lanes *lanes)
{
    pm_load_knob(operation, lanes);
}

static void run_callback(const pm_operation *operation, pm_lanes *lanes)
{
    pm_call_host(operation, lanes);
}

#define A a[g + i]
#define B b[g + i]
#define D d[g + i]
#define C c
#define ADD(left, right) ((left) + (right))
#define MULTIPLY(left, right) ((left) * (right))
#define DIVIDE(left, right) ((left) / (right))
#define FMA vector_fma
#define ROOT vector_root
#define ROUND vector_round
#define ARITHMETIC_CASE(code, result) \
    case code: \
        for (ptrdiff_t g = 0; g < vectors; g += GROUP) \
            EACH (i) \
                target[g + i] = (result); \
        break;
#define COMPOUND_CASE(code, name) \
    case code: \
        run_##name(operation, lanes); \
        break;

static void run(const pm_program *program, pm_lanes *lanes)
{
    vector(*registers)[VECTORS] = (vector(*)[VECTORS])lanes->registers;
    const ptrdiff_t vectors = (ptrdiff_t)live_vectors(lanes);
    const size_t count = program->count;
    for (size_t n = 0; n < count; n++) {
        const pm_operation *operation = &program->operations[n];
        /* Read once, because vectors may alias anything. */
        vector *target = registers[operation->target];
        const vector *a = registers[operation->a];
        const vector *b = registers[operation->b];
        const vector *d = registers[operation->d];
        const vector c = vector_of(operation->c);
        switch ((pm_code)operation->code) {
            PM_ARITHMETIC(ARITHMETIC_CASE)
            PM_COMPOUNDS(COMPOUND_CASE)
        }
    }
}

static PM_INLINE bool any_outside(const pm_bounds *bounds, int dimension, const pm_lanes *lanes)
{
    const size_t live = LANES == 1 ? 1 : lanes->live;
    const double *values = lanes->registers;
    int64_t outside = 0;
#pragma omp simd reduction(| : outside)
    for (size_t i = 0; i < live; i++)
#pragma GCC unroll 6
        for (size_t k = 0; k < (size_t)dimension; k++)
            outside |= !(fabs(values[k * LANES + i] - bounds->centre[k]) <= bounds->reach[k]);
    return outside;
}

/* With a constant dimension, the compiler tests a vector of lanes at a time. */
static bool has_left(const pm_bounds *bounds, int dimension, const pm_lanes *lanes)
{
    if (dimension == PM_RING_DIMENSION)
        return any_outside(bounds, PM_RING_DIMENSION, lanes);
    if (dimension == PM_TRANSVERSE)
        return any_outside(bounds, PM_TRANSVERSE, lanes);
    return dimension == 2 ? any_outside(bounds, 2, lanes) : any_outside(bounds, dimension, lanes);
}

static void advance(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                    pm_lanes *lanes)
{
    const size_t bytes = (size_t)program->dimension * LANES * sizeof(double);
    for (lanes->elapsed = 0; lanes->elapsed < turns;) {
        memcpy(lanes->previous, lanes->registers, bytes);
        lanes->draws = lanes->first_draw;
        run(program, lanes);
        lanes->elapsed++;
        if (lanes->failure || (bounds && has_left(bounds, program->dimension, lanes)))
            return;
    }
}
