/** \file polymap.h
 *  \brief libpolymap: explicit, invertible, symplectic polynomial maps for particle tracking.
 *
 *  Include this file alone. These rules hold for every call, unless it says otherwise.
 *
 *  - **Statuses.** A call that can fail returns a #polymap_status and takes a #polymap_context
 *    first, where it leaves a message. The context may be NULL. Any such call can return
 *    #POLYMAP_EINVAL (a NULL or out-of-range argument) and #POLYMAP_ENOMEM; each lists its others.
 *    A failed call leaves its outputs as they were.
 *  - **Ownership.** A handle passed out through a `**` argument belongs to the caller, who frees
 *    it. Freeing NULL does nothing. No call keeps a pointer to the caller's arrays or strings.
 *  - **Threads.** Any number of threads may use a handle at once through `const` pointers. A call
 *    that takes a handle without `const` needs it to itself, so give each thread its own context.
 *  - **Coordinates** are ordered (q1, p1, q2, p2, ...), counted from 0, absolute, and in the
 *    map's own variables and units (see #polymap_variables). Matrices are stored row by row.
 *  - **Lie operators.** `:f:g` is the Poisson bracket [f, g], so that `exp(:g(q):)` adds dg/dq to
 *    p. In a product, the leftmost factor acts on the particle first.
 *  - **Order and degree.** A map of order N has generators up to degree N + 1.
 *  - **Getters** that return a value and no status give 0, or an empty string, for a NULL handle.
 */
#ifndef POLYMAP_H
#define POLYMAP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each part uses the types of those above it. */
/* clang-format off */
#include "polymap/context.h"
#include "polymap/output.h"
#include "polymap/variables.h"
#include "polymap/options.h"
#include "polymap/series.h"
#include "polymap/taylor.h"
#include "polymap/formats.h"
#include "polymap/tables.h"
#include "polymap/line.h"
#include "polymap/lie.h"
#include "polymap/map.h"
#include "polymap/build.h"
#include "polymap/generator.h"
#include "polymap/fit.h"
#include "polymap/lenses.h"
#include "polymap/chain.h"
#include "polymap/compress.h"
#include "polymap/track.h"
#include "polymap/knobs.h"
#include "polymap/study.h"
#include "polymap/radiation.h"
#include "polymap/losses.h"
#include "polymap/export.h"
/* clang-format on */

#ifdef __cplusplus
}
#endif

#endif
