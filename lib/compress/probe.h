/* The host's Jacobian at a point, by central differences along the axes of a frame. */
#ifndef PM_COMPRESS_PROBE_H
#define PM_COMPRESS_PROBE_H

#include "base/matrix.h"
#include "compress/host.h"

enum { PM_PROBE_SIZE = 1 + 2 * PM_RING_DIMENSION };

/* z = orbit + frame u. */
typedef struct {
    pm_particle orbit;
    pm_matrix frame;
} pm_place;

pm_particle pm_from_frame(const pm_place *place, const pm_particle *u);

/* In place. */
void pm_into_frame(const pm_place *place, pm_particle *particles, size_t count);

/* Sets PM_PROBE_SIZE particles: the orbit, and a pair for each axis of u, `steps` to either side.
 */
void pm_launch_probe(const pm_place *place, const pm_particle *steps, pm_particle *probe);

/* Where the probe has taken the orbit and the frame; NaN if any of it was lost. */
pm_place pm_read_probe(const pm_particle *probe, const pm_particle *steps);

/* The same after coasting, with the exact form that the frame then has. */
pm_place pm_read_coasted_probe(const pm_host *host, const pm_particle *probe,
                               const pm_particle *steps);

#endif
