/* Runs of offsets, scalings and shears, joined into one operation when a program is finished. Its
 * steps do several of them for each store, since stores would otherwise set the pace. */
#ifndef PM_KERNEL_LINEAR_H
#define PM_KERNEL_LINEAR_H

#include "kernel/operations.h"

enum { PM_MOST_STEP_SHEARS = 4 };

/* Of t and of s. */
typedef struct {
    bool acts;
    double offsets[2], scales[2];
} pm_rescaling;

/* With ' for the conjugate, a step has the first `count` shears of
 *     t += c0 s,  s += c1 t,    t += c2 s,   s += c3 t     if s is t'
 *     t += c0 s,  s' += c1 t',  t' += c2 s,  s' += c3 t    otherwise; `count` is then even.
 * Within a plane, offsets and then scales may come before, and scales and then offsets after. */
typedef struct {
    int t, s, count;
    double c[PM_MOST_STEP_SHEARS];
    pm_rescaling before, after;
} pm_linear_step;

typedef struct {
    size_t length, count;
    pm_operation *operations; /* the `length` that were joined */
    pm_linear_step *steps;
} pm_linear_run;

/* Changes no bit of any result. */
void pm_join_linear_runs(pm_program *program);

#endif
