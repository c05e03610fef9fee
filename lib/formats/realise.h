#ifndef PM_FORMATS_REALISE_H
#define PM_FORMATS_REALISE_H

#include "formats/listing.h"

/* The Taylor map of a listed map. */
polymap_status pm_realise(polymap_context *context, const pm_listing *listing,
                          const pm_listed_map *listed, const double *knobs,
                          polymap_taylor **taylor);

/* The same with its knobs, as in pm_source_with_knobs. */
polymap_status pm_realise_knobs(polymap_context *context, const pm_listing *listing,
                                const pm_listed_map *listed, const polymap_taylor *taylor,
                                polymap_taylor **with_knobs);

#endif
