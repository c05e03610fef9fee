/* What MaryLie's log and its map file share. */
#ifndef PM_FORMATS_MARYLIE_H
#define PM_FORMATS_MARYLIE_H

#include "formats/listing.h"

polymap_status pm_begin_marylie_map(pm_listing *listing);

/* A row "i j value". */
bool pm_take_matrix_entry(const char *line, int *i, int *j, double *value);

/* A term of the generators by its Giorgilli index. It also sets the exponents. */
polymap_status pm_add_generator_term(pm_listing *listing, int index, double value, int *exponents);

#endif
