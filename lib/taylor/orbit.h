/* The search for a closed orbit, on anything that can be linearised. */
#ifndef PM_TAYLOR_ORBIT_H
#define PM_TAYLOR_ORBIT_H

#include "taylor/taylor.h"

/* Gives the image of a point and the Jacobian there. The Jacobian arrives as the identity. */
typedef polymap_status (*pm_linearise_fn)(const void *subject, const double *point, double *image,
                                          pm_matrix *jacobian);

/* Newton's method on the first `closed` coordinates of `orbit`, which has PM_ROOM entries and holds
 * the guess; the rest stay. Close 4 of 6 where the energy is kept. `orbit` changes only on success.
 * Fails with POLYMAP_ENUMERIC, or with what `linearise` returned. */
polymap_status pm_close_orbit(polymap_context *context, pm_linearise_fn linearise,
                              const void *subject, int closed, double *orbit);

/* The image of a point and the Jacobian there. False when out of memory. */
bool pm_taylor_linearise(const polymap_taylor *taylor, const double *point, double *image,
                         pm_matrix *jacobian);

#endif
