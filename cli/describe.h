#ifndef CLI_DESCRIBE_H
#define CLI_DESCRIBE_H

#include "report.h"

json_t *describe_map(const polymap_map *map);

#endif
