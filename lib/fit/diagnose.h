/* What a set of pairs shows about itself, whatever is fitted to it. */
#ifndef PM_FIT_DIAGNOSE_H
#define PM_FIT_DIAGNOSE_H

#include "fit/tracking.h"

/* After a fit that ended with `status`, and if that is POLYMAP_OK with this `error`. A failure says
 * that the pairs are not symplectic only if that is shown, and then names the mistake that explains
 * it. A success gets a note of what the map leaves out. Returns the status to report. */
polymap_status pm_diagnose_pairs(polymap_context *context, const pm_tracking *tracking,
                                 polymap_status status, double error);

#endif
