/* A turn as its stages: the maps in it that are not chains, with every repeat written out. */
#ifndef PM_STAGES_WALK_H
#define PM_STAGES_WALK_H

#include "map/map.h"

/* `index` counts the stages from 0, going forward. */
typedef void (*pm_visit_fn)(void *user, const polymap_map *stage, int64_t index);

void pm_visit_stages(const polymap_map *map, polymap_direction direction, pm_visit_fn visit,
                     void *user);

/* Sets `changed` to a new map, or leaves it NULL to keep the stage. */
typedef polymap_status (*pm_change_stage_fn)(polymap_context *context, const void *settings,
                                             const polymap_map *stage, polymap_map **changed);

/* The same turn with some stages changed. What was shared stays so, and each chain keeps its
 * region and its remarks. */
polymap_status pm_change_stages(pm_call *call, const polymap_map *map, pm_change_stage_fn change,
                                const void *settings, polymap_map **result);

/* Gives a chain that the host does not have yet what is known of the ring in it. */
polymap_status pm_inherit(polymap_context *context, const polymap_map *ring, polymap_map *chain);

#endif
