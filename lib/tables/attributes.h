/* What a table says of its particles beside their coordinates. */
#ifndef PM_TABLES_ATTRIBUTES_H
#define PM_TABLES_ATTRIBUTES_H

#include "tables/reader.h"

/* Once the columns are chosen. */
void pm_find_attributes(polymap_reader *reader);

/* For the row that was last read: `turns` as in POLYMAP_TABLE_BEAM. Refuses a particle that no map
 * can take, and notes what is left out. */
polymap_status pm_judge_attributes(polymap_context *context, polymap_reader *reader, double *turns);

#endif
