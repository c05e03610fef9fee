#ifndef PM_FORMATS_SOURCE_H
#define PM_FORMATS_SOURCE_H

#include "taylor/taylor.h"

/* The map that polymap_source_get gave as `taylor`, with its knobs as further variables. Those
 * have no outputs. Its order is higher if only the knobs' terms reach the file's. */
polymap_status pm_source_with_knobs(polymap_context *context, const polymap_source *source,
                                    size_t index, const polymap_taylor *taylor,
                                    polymap_taylor **with_knobs);

#endif
