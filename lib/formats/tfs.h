#ifndef PM_FORMATS_TFS_H
#define PM_FORMATS_TFS_H

#include "formats/listing.h"

enum { PM_MOST_TFS_NAMES = 259 };

/* Gets a row's name, which may be empty, and its numbers in the wanted columns. */
typedef polymap_status (*pm_tfs_row_fn)(pm_listing *listing, pm_field name, const double *values);

/* Reads a TFS table that has all the named columns, which are in lower case. Those after
 * the first `required` may be missing, and are then NaN. */
polymap_status pm_read_tfs(pm_listing *listing, const char *const *names, int count, int required,
                           pm_tfs_row_fn read_row);

bool pm_is_tfs_type(const char *line, const char *type);

#endif
