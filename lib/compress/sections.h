/* Cuts the ring into sections, as long as one fit can follow, and fits lenses to each. */
#ifndef PM_COMPRESS_SECTIONS_H
#define PM_COMPRESS_SECTIONS_H

#include "compress/stations.h"
#include "fit/span.h"

typedef struct pm_section {
    size_t first, end; /* of its elements */
    pm_place entrance, exit;
    pm_trial trial; /* acts between their frames */
    double error;
    struct pm_section *next;
} pm_section;

/* No section passes a station. They live in `arena`, and their errors add up to about the
 * tolerance. */
polymap_status pm_fit_sections(const pm_ring *ring, const pm_stations *stations, double tolerance,
                               pm_span span, pm_arena *arena, pm_section **sections);

#endif
