/* Feeds a host's particles through a kernel's lanes, on any number of threads. */
#ifndef PM_KERNEL_BUNCH_H
#define PM_KERNEL_BUNCH_H

#include "base/call.h"
#include "kernel/kernel.h"

typedef struct {
    const pm_program *program;
    const pm_bounds *bounds;         /* NULL for none */
    const pm_conditions *conditions; /* NULL leaves them out */
    double *arrays[PM_ROOM];
    ptrdiff_t stride;
    size_t first, end; /* the particles to run */
    int64_t from, to;  /* the turns */
    /* Unless it is NULL, only particles that have completed `from` turns run, and it is updated. */
    int64_t *completed;
} pm_bunch;

/* Returns 0, or what a callback failed with. Every particle is left at the end of a turn. */
int pm_bunch_run(const polymap_context *context, const pm_bunch *bunch);

#endif
