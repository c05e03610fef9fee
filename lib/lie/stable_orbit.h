/* The closed orbit about which the motion is stable. With RF there is an unstable one beside it,
 * and Newton's method may find either, or one in a far bucket. */
#ifndef PM_LIE_STABLE_ORBIT_H
#define PM_LIE_STABLE_ORBIT_H

#include "taylor/orbit.h"

typedef struct {
    const void *subject;
    pm_linearise_fn linearise;
    /* Takes rows through a turn, in place. NULL where the map holds only near the guess. */
    polymap_status (*turn)(const void *subject, double *rows, size_t count);
    int dimension, kept_energy;
    polymap_variables variables;
    bool radiates; /* then its damping or growth does not decide which orbit is the stable one */
    double reach;  /* how far from the guess, in x and y, the orbit may lie */
} pm_ring;

/* A single pass may have a fixed point too. Beyond this many metres it is not taken for an orbit.
 */
#define PM_FARTHEST_ORBIT 0.1

/* Whether the first `size` coordinates oscillate. */
bool pm_is_stable(const pm_matrix *matrix, int size);

/* `orbit` has PM_ROOM entries and holds the guess, which stays unless one is `found`: the nearest
 * in time. Fails only with what the ring's functions return. */
polymap_status pm_find_stable_orbit(const pm_ring *ring, double *orbit, bool *found);

/* Where a matrix has no tunes and yet looks like a ring's, notes why. */
void pm_note_missing_tunes(polymap_context *context, const pm_matrix *matrix, int kept_energy);

#endif
