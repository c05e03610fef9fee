/* Every kind of map, for those who pick one by a method or by a tag. */
#ifndef PM_KINDS_TABLE_H
#define PM_KINDS_TABLE_H

#include "map/kind.h"

/* Each is NULL if there is no such kind. */
const pm_kind *pm_kind_of_method(polymap_method method);
const pm_kind *pm_kind_of_tag(const char *tag);

#endif
