#ifndef PM_FORMATS_DIGITS_H
#define PM_FORMATS_DIGITS_H

#include "formats/listing.h"

/* Sets the map's `rounding` and `linear_rounding`, from the digits of its listed linear terms. */
void pm_measure_rounding(const pm_listing *listing, const pm_listed_map *listed,
                         polymap_taylor *taylor);

#endif
