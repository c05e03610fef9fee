/* What the check found, in words, and as remarks of the map. */
#ifndef PM_COMPRESS_REPORT_H
#define PM_COMPRESS_REPORT_H

#include "compress/check.h"
#include "compress/sections.h"

/* Stores the findings with a map that the host does not have yet. */
polymap_status pm_store_report(const pm_ring *ring, const pm_stations *stations,
                               const pm_section *sections, const double *entrances,
                               const pm_findings *findings, polymap_map *map);

/* Always fails, and says what differs. */
polymap_status pm_refuse_findings(const pm_ring *ring, const pm_findings *findings);

#endif
