/* A Taylor map that ends elsewhere than it starts is a line, or a ring that was not expanded about
 * its closed orbit. */
#ifndef PM_CONSTRUCT_CENTRE_H
#define PM_CONSTRUCT_CENTRE_H

#include "taylor/taylor.h"

/* For such a ring, makes `centred`: the same polynomial about its stable closed orbit. Otherwise
 * leaves it. Notes which reading it took, where the other would matter. The map is canonical, and
 * `variables` are the host's. */
polymap_status pm_centre_on_orbit(polymap_context *context, const polymap_taylor *taylor,
                                  polymap_variables variables, polymap_taylor **centred);

#endif
