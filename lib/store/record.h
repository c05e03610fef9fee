/* The records of a .pmap file, as man/pmap.5 describes them. */
#ifndef PM_STORE_RECORD_H
#define PM_STORE_RECORD_H

#include "map/codec.h"

/* As in PNG, the odd bytes show a transfer that changed line ends or dropped the eighth bit. */
#define PM_MAGIC "\x89PMAP\r\n\x1a"
#define PM_REMARK_TAG "REMARK"

enum {
    PM_FORMAT_VERSION = 2,
    PM_MAGIC_SIZE = 8,
    PM_MOST_MAPS = 1 << 14,
    PM_MOST_FILE_BYTES = 1 << 26,
    PM_MOST_EFFORT = 5 << 25
};

typedef struct {
    char tag[PM_WORD + 1];
    int is_information; /* 1 if a reader may skip the record */
    int length;         /* the bytes that follow the heading */
} pm_heading;

void pm_code_heading(pm_codec *codec, pm_heading *heading);

/* What follows a map's heading, or in format 1 its method. When reading, `map` is new and of the
 * right kind; when writing, it is not changed. */
void pm_code_map(pm_codec *codec, polymap_map *map);

/* Adds what it takes to load a map to `effort`; POLYMAP_ELIMIT once that is too much. */
polymap_status pm_add_effort(polymap_context *context, const polymap_map *map, double *effort);

#endif
