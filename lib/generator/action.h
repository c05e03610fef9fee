/* The exact action of exp(:h:) for a polynomial h whose Lie series ends (section 3 of the paper).
 * A saved map holds only h, so the arithmetic of this folder is part of the file format. */
#ifndef PM_GENERATOR_ACTION_H
#define PM_GENERATOR_ACTION_H

#include "base/call.h"
#include "kernel/program.h"

/* Emits exp(sign :h:) on registers 0 to dimension - 1. `terms` are the finite coefficients of h in
 * Giorgilli order, up to a degree of at most PM_MAX_DEGREE, and `sign` is 1 or -1. Scratch
 * registers do not survive it. Fails with POLYMAP_EUNSUPPORTED if the series does not end, and with
 * POLYMAP_ELIMIT if it is too large; nothing has been emitted then. `products` gets the number of
 * products of two terms that it took. */
polymap_status pm_emit_generator(polymap_context *context, pm_program *program, int dimension,
                                 int degree, const double *terms, double sign, size_t *products);

#endif
