/* The closed orbit and the linear optics of the host's ring. */
#ifndef PM_COMPRESS_ORBIT_H
#define PM_COMPRESS_ORBIT_H

#include "compress/probe.h"

/* Finds the stable closed orbit, with the Floquet frame of coasting about it, and gives each cavity
 * that orbit's time. */
polymap_status pm_find_start(pm_host *host, const pm_particle *guess, pm_place *start);

#endif
