/* The linear motion of a ring that radiates. */
#ifndef PM_STAGES_EQUILIBRIUM_H
#define PM_STAGES_EQUILIBRIUM_H

#include "map/map.h"

/* Fails with POLYMAP_ENUMERIC unless each of the ring's planes oscillates about a closed orbit. */
polymap_status pm_require_radiating_ring(polymap_context *context, const polymap_map *ring);

/* The logarithm of what each plane's amplitudes shrink by in a turn. */
void pm_damping_rates(const polymap_map *ring, double *rates);

/* matrix covariance matrix^T */
pm_matrix pm_carry_covariance(pm_matrix matrix, pm_matrix covariance);

#endif
