/* What no symplectic map with sinusoidal cavities can follow, and the element that does it. */
#ifndef PM_COMPRESS_FAULTS_H
#define PM_COMPRESS_FAULTS_H

#include "compress/probe.h"

/* Always fails. `who` names the particle, which a turn of coasting loses. */
polymap_status pm_refuse_loss(pm_host *host, const pm_particle *particle, const char *who);

/* Coasting must keep each particle's energy from the first's, which is the orbit, and must not
 * depend on the time. */
polymap_status pm_require_coasting(pm_host *host, const pm_particle *particles, size_t count);

/* Tests the Jacobian at the place's orbit. The bracket of u_i and u_k may be off by limits[i][k].
 */
polymap_status pm_require_symplectic(pm_host *host, const pm_place *place, const pm_particle *steps,
                                     const pm_matrix *limits);

#endif
