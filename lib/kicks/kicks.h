/* A product of polynomial kicks, as a kind of map. */
#ifndef PM_KICKS_KICKS_H
#define PM_KICKS_KICKS_H

#include "map/kind.h"

extern const pm_kind pm_kicks_kind;

/* Its builders. */
polymap_status pm_kicks_from_taylor(pm_call *call, const struct pm_taylor_input *input,
                                    polymap_map **map);
polymap_status pm_kicks_from_pairs(pm_call *call, const struct pm_tracking *tracking,
                                   polymap_map **map);
size_t pm_kicks_points_wanted(const polymap_options *options, int dimension, int kept_energy);

#endif
