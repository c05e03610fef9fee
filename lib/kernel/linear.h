/* Runs of offsets, scalings and shears, joined into one operation when a program is finished. It
 * keeps the coordinates in the processor's registers, and takes most of them two at a time. */
#ifndef PM_KERNEL_LINEAR_H
#define PM_KERNEL_LINEAR_H

#include "kernel/operations.h"

enum { PM_JOINED = PM_RING_DIMENSION }; /* the registers that a run may use */

/* A step is a target t, a source and two constants. With ' for the conjugate, a source s below
 * PM_JOINED gives
 *     t *= c0,    t' *= c1       if s is t
 *     t += c0 s,  s += c1 t      if s is t'
 *     t += c0 s,  s' += c1 t'    otherwise, */
enum {
    PM_LONE_SHEAR = PM_JOINED, /* t += c0 t' */
    PM_OFFSETS,                /* t += c0,  t' += c1 */
    PM_SOURCES
};

enum { PM_LINEAR_END = PM_JOINED * PM_SOURCES };

typedef struct {
    unsigned form; /* t PM_SOURCES + s, or PM_LINEAR_END */
    double c[2];
} pm_linear_step;

/* Changes no bit of any result. */
void pm_join_linear_runs(pm_program *program);

#endif
