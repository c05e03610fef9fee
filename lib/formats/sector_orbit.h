#ifndef PM_FORMATS_SECTOR_ORBIT_H
#define PM_FORMATS_SECTOR_ORBIT_H

#include "formats/listing.h"

/* Finds the orbit that each row of a sectormap holds about, from the orbit at the start of the
 * line. Where that is NULL, it is the closed orbit of a stable line, and otherwise the origin. */
void pm_settle_sectors(pm_listing *listing, const double *start);

#endif
