#ifndef PM_FORMATS_BMAD_ATTRIBUTES_H
#define PM_FORMATS_BMAD_ATTRIBUTES_H

#include "formats/listing.h"

/* Records an attribute that is not read, unless it has no bearing on tracking. `setting` is the
 * text after its name, such as " = 0.01, ...". */
void pm_judge_bmad_attribute(pm_listed_map *map, pm_field name, const char *setting);

#endif
