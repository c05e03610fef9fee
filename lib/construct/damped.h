#ifndef PM_CONSTRUCT_DAMPED_H
#define PM_CONSTRUCT_DAMPED_H

#include "base/options.h"

/* polymap_map_from_taylor, with the damping kept in a radiation stage. */
polymap_status pm_build_damped(polymap_context *context, const polymap_taylor *taylor,
                               const polymap_options *options, polymap_map **map);

#endif
