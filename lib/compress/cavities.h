/* Cavities are measured by tracking, since codes disagree on what their attributes mean. */
#ifndef PM_COMPRESS_CAVITIES_H
#define PM_COMPRESS_CAVITIES_H

#include "compress/host.h"

/* Sets the host's cavities, each with a time at which it gives no energy. */
polymap_status pm_measure_cavities(pm_host *host, const size_t *elements, size_t count);

#endif
