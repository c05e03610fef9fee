/* A product of polynomial kicks, as a kind of map. */
#ifndef PM_KICKS_KICKS_H
#define PM_KICKS_KICKS_H

#include "map/kind.h"

extern const pm_kind pm_kicks_kind;
extern const pm_kind pm_knob_kicks_kind; /* whose polynomials hold knobs too */

/* What both kinds have. */
size_t pm_kick_count(const polymap_map *map);
polymap_series *pm_kicks_generator(const polymap_map *map, size_t factor);
double pm_kicks_effort(const polymap_map *map);

/* Their builders. */
polymap_status pm_kicks_from_taylor(pm_call *call, const struct pm_taylor_input *input,
                                    polymap_map **map);
polymap_status pm_kicks_from_pairs(pm_call *call, const struct pm_tracking *tracking,
                                   polymap_map **map);
size_t pm_kicks_points_wanted(const polymap_options *options, int dimension, int kept_energy);

#endif
