/* What a program is made of. The sequence of roundings here, in horner.h and in the formulas is
 * permanent: stored maps must give the same bits in every later release. */
#ifndef PM_KERNEL_OPERATIONS_H
#define PM_KERNEL_OPERATIONS_H

#include "base/arena.h"
#include "kernel/program.h"

/* Instrumented, the kernels would take many minutes to compile with everything inlined. */
#if defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__)
#define PM_INLINE inline __attribute__((always_inline))
#else
#define PM_INLINE inline
#endif

/* Plain arithmetic: each operation's value, from registers A, B and D and the constant C. Tracking,
 * the Jacobian and the expansion each define the six primitives. */
#define PM_ARITHMETIC(X) \
    X(PM_CONSTANT, C) \
    X(PM_COPY, A) \
    X(PM_OFFSET, ADD(A, C)) \
    X(PM_SCALE, MULTIPLY(C, A)) \
    X(PM_SCALE_ADD, FMA(C, A, B)) \
    X(PM_MULTIPLY, MULTIPLY(A, B)) \
    X(PM_MULTIPLY_ADD, FMA(A, B, D)) \
    X(PM_HORNER, FMA(A, B, C)) \
    X(PM_DIVIDE, DIVIDE(A, B)) \
    X(PM_ROOT, ROOT(A)) \
    X(PM_ROUND, ROUND(A))

/* Compound operations. A row needs two functions, or the library does not build: run_NAME, which
 * body.h includes, runs it on the lanes, where it also finds the particles' numbers and turns; and
 * pm_lower_NAME restates it as plain arithmetic with the same bits, for every other purpose. */
#define PM_COMPOUNDS(X) \
    X(PM_LINEAR, linear) \
    X(PM_KICK, kick) \
    X(PM_WIDE_KICK, wide_kick) \
    X(PM_KNOB, knob) \
    X(PM_LENSES, lenses) \
    X(PM_PAPER, paper) \
    X(PM_NOISE, noise) \
    X(PM_REPEAT, repeat) \
    X(PM_CALLBACK, callback)

#define PM_CODE_NAME(code, meaning) code,
typedef enum { PM_ARITHMETIC(PM_CODE_NAME) PM_COMPOUNDS(PM_CODE_NAME) } pm_code;

enum { PM_POWERS = PM_MOST_KICK_ORDER + 1 }; /* of a variable in a kick's gradient */

enum { PM_NESTED_PLANES = 3 }; /* the most that a pm_gradient has */

enum { PM_LOW_DEGREE = 4 }; /* up to which a kick's gradient is evaluated within the registers */

/* A kick's gradient as nested Horner forms. The outer one, in Q1, runs over slices. A slice is a
 * form in Q2 (or in Q2 squared) over rows, and a row is a form in Q3. With fewer than three planes
 * there is one slice, and the rows are in Q1. */
typedef struct {
    const pm_kick *kick;
    double sign;
    bool even; /* in Q2: the second derivative is then Q2 times a form like the others */
    /* The slices, numbered by the degree that each has in a full gradient. That runs unrolled. */
    int first_slice, last_slice;
    bool full;
    const uint8_t *shape; /* for each slice: the length of each row, and then 0 */
    /* Highest powers first, the planes' derivatives side by side, signed as the kick adds them. */
    const double *coefficients;
    double operations;
} pm_gradient;

/* A variable times the latest monomial of the degree `below`. */
typedef struct {
    uint8_t below, variable;
} pm_product_step;

/* A kick in any number of planes and knobs. Each monomial is one product, and serves every plane's
 * derivative. */
typedef struct {
    const pm_kick *kick;
    double sign, operations;
    size_t count;
    pm_product_step *steps; /* depth first, less the branches that no derivative needs */
    /* The planes' side by side, signed as the kick adds them: of the constant, then of each step.
     */
    double *coefficients;
} pm_wide_kick;

typedef struct {
    uint8_t code, target, a, b, d;
    union {
        double c;
        const void *data; /* of a compound operation, in the program's arena */
        struct {
            const pm_program *body;
            int64_t times;
        } repeat;
        struct {
            pm_stage_fn function;
            void *user;
        } callback;
    };
} pm_operation;

static inline pm_operation pm_arithmetic(pm_code code, int target, int a, int b, int d, double c)
{
    return (pm_operation){(uint8_t)code, (uint8_t)target, (uint8_t)a,
                          (uint8_t)b,    (uint8_t)d,      {.c = c}};
}

struct pm_program {
    int dimension;
    size_t count, capacity;
    pm_operation *operations;
    pm_arena arena; /* of the gradients; its flag also records any other failure */
    double cost, cost_of_kicks;
};

void pm_program_append(pm_program *program, pm_operation operation, double cost);

/* NULL when out of memory. */
const pm_gradient *pm_gradient_new(pm_arena *arena, const pm_kick *kick, double sign);
const pm_wide_kick *pm_wide_kick_new(pm_arena *arena, const pm_kick *kick, double sign);

/* Q is base + tilt moved. The kick adds G to moved, and takes tilt G from base. */
static inline int pm_kick_base(const pm_kick *kick, int plane)
{
    return 2 * plane + kick->swapped[plane];
}

static inline int pm_kick_moved(const pm_kick *kick, int plane)
{
    return 2 * plane + !kick->swapped[plane];
}

#endif
