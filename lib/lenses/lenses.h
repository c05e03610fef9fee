/* The kind of map whose factors are lenses. Its data is a pm_lenses. */
#ifndef PM_LENSES_LENSES_H
#define PM_LENSES_LENSES_H

#include "lenses/trial.h"
#include "map/map.h"

extern const pm_kind pm_lenses_kind;

/* Gives a new map of this kind its lenses and its order. False when out of memory. */
bool pm_store_lenses(const pm_lens_space *space, const pm_trial *trial, polymap_map *map);

/* The builders in the kind's row. */
polymap_status pm_lenses_choose_order(polymap_context *context, const polymap_options *options,
                                      int own, int available, int *order);
polymap_status pm_lenses_from_taylor(pm_call *call, const struct pm_taylor_input *input,
                                     polymap_map **map);
polymap_status pm_lenses_from_pairs(pm_call *call, const struct pm_tracking *tracking,
                                    polymap_map **map);
size_t pm_lenses_points_wanted(const polymap_options *options, int dimension, int kept_energy);

#endif
