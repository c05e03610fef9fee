#include "study/doubt.h"

void pm_doubt_add(pm_doubt *doubt, const polymap_map *map, const double *start, bool survived)
{
    double fraction = 0; /* stays so in a map that does not know its reach */
    (void)polymap_map_reach(NULL, map, start, 1, map->dimension, 1, &fraction);
    doubt->all++;
    doubt->survived_beyond += survived && fraction > 1;
    doubt->lost_beyond += !survived && fraction > 1;
    doubt->lost_within += !survived && fraction <= 1;
}

void pm_doubt_note(polymap_context *context, const pm_doubt *doubt)
{
    const size_t count = doubt->survived_beyond + (doubt->lost_within ? 0 : doubt->lost_beyond);
    if (count > 0)
        pm_note(
            context,
            "the result is decided beyond the map's reach, for %zu of %zu particles, and may be "
            "far from the ring's; compress makes a checked map for any amplitude and energy",
            count, doubt->all);
}

/* A particle that survives beyond its ray's first loss decides nothing. */
void pm_doubt_note_rays(polymap_context *context, const polymap_map *map, const double *starts,
                        const int64_t *completed, size_t rays, size_t steps, int64_t turns)
{
    pm_doubt doubt = {0};
    for (size_t ray = 0; ray < rays; ray++) {
        bool inside = true;
        for (size_t i = ray * steps; i < (ray + 1) * steps; i++) {
            inside = inside && completed[i] >= turns;
            pm_doubt_add(&doubt, map, starts + i * (size_t)map->dimension, inside);
        }
    }
    pm_doubt_note(context, &doubt);
}
