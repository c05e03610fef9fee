#ifndef PM_STUDY_DOUBT_H
#define PM_STUDY_DOUBT_H

#include "map/map.h"

/* The particles of a study, by where they started and what became of them. */
typedef struct {
    size_t all, survived_beyond, lost_beyond, lost_within;
} pm_doubt;

void pm_doubt_add(pm_doubt *doubt, const polymap_map *map, const double *start, bool survived);

/* Leaves a note if the result is decided beyond the reach, as polymap_map_reach() defines that. */
void pm_doubt_note(polymap_context *context, const pm_doubt *doubt);

/* Both, for the particles of an aperture's rays. */
void pm_doubt_note_rays(polymap_context *context, const polymap_map *map, const double *starts,
                        const int64_t *completed, size_t rays, size_t steps, int64_t turns);

#endif
