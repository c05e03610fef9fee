#ifndef PM_FORMATS_SECTOR_ROWS_H
#define PM_FORMATS_SECTOR_ROWS_H

#include "formats/listing.h"

/* Where the stretch of a sectormap's row begins. */
typedef enum {
    PM_FROM_ROW_BEFORE,
    PM_LIKELY_FROM_ROW_BEFORE,
    PM_LIKELY_FROM_START,
    PM_FROM_START
} pm_row_cover;

/* For the pass that begins with the row `first`. */
pm_row_cover pm_judge_rows(const pm_listing *listing, size_t first);

/* A row's R. */
pm_matrix pm_listed_matrix(const pm_term *terms, const pm_listed_map *row);

#endif
