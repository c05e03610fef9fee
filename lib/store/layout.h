/* The .pmap file, as man/pmap.5 describes it. */
#ifndef PM_STORE_LAYOUT_H
#define PM_STORE_LAYOUT_H

#include "map/map.h"

/* As in PNG, the odd bytes show a transfer that changed line ends or dropped the eighth bit. */
#define PM_MAGIC "\x89PMAP\r\n\x1a"

enum {
    PM_FORMAT_VERSION = 1,
    PM_MAGIC_SIZE = 8,
    PM_WORD = 8, /* every field after the magic is one little-endian word */
    PM_MOST_RECORDS = 1 << 14,
    PM_MOST_KICKS = 1 << 12,
    PM_MOST_FILE_BYTES = 1 << 26,
    PM_MOST_EFFORT = 5 << 25
};

/* Moves words between a map and the bytes of a file. One description of the layout serves for
 * counting (no bytes), writing and reading. After a failure it does nothing. */
typedef struct {
    const unsigned char *source; /* set when reading */
    unsigned char *target;       /* set when writing */
    size_t size, position;
    const char *problem; /* NULL so far */
} pm_codec;

void pm_code_word(pm_codec *codec, uint64_t *word);

/* Everything but a chain's parts. When reading, `map` is blank and gets its arrays here; when
 * writing, it is not changed. */
void pm_code_record(pm_codec *codec, polymap_map *map);

/* Adds what it takes to load a record to `effort`; POLYMAP_ELIMIT once that is too much. */
polymap_status pm_add_effort(polymap_context *context, const polymap_map *map, double *effort);

#endif
