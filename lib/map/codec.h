/* The fields of a .pmap file, as man/pmap.5 describes them. One description of a layout serves for
 * counting (no bytes), writing and reading. After a failure a codec does nothing. */
#ifndef PM_MAP_CODEC_H
#define PM_MAP_CODEC_H

#include "map/map.h"

enum { PM_WORD = 8 }; /* every field is one little-endian word */

typedef struct pm_codec {
    const unsigned char *source; /* set when reading */
    unsigned char *target;       /* set when writing */
    size_t size, position;
    const char *problem; /* NULL so far */
    bool is_later;       /* the problem is something that a later release may have written */
    /* The file's maps, of which a record can name those before it. */
    const polymap_map *const *maps;
    size_t map_count;
} pm_codec;

void pm_codec_require(pm_codec *codec, bool holds, const char *problem);

static inline bool pm_is_reading(const pm_codec *codec)
{
    return codec->source && !codec->problem;
}

void pm_code_word(pm_codec *codec, uint64_t *word);

/* Returns the value that is written or read; after a failure, `lowest`. Neither bound is negative.
 */
int pm_code_integer(pm_codec *codec, int value, int lowest, int highest);
void pm_code_field(pm_codec *codec, int *field, int lowest, int highest);

/* Numbers are finite. Figures may be NaN, for unknown, or infinite. */
void pm_code_numbers(pm_codec *codec, double *numbers, size_t count);
void pm_code_figures(pm_codec *codec, double *figures, size_t count);

/* Room in the map for an array that is being read, each of whose entries takes at least `words`
 * words of the file. NULL after a failure. */
void *pm_codec_reserve(pm_codec *codec, polymap_map *map, size_t count, size_t size, size_t words);

/* As pm_code_numbers, but when reading it makes the array. */
void pm_code_array(pm_codec *codec, polymap_map *map, double **numbers, size_t count);

/* A string of any length. When reading, it is made in the map. */
void pm_code_text(pm_codec *codec, polymap_map *map, const char **text);

/* The place of a map among the codec's, or their count if it is not there. */
size_t pm_codec_place(const pm_codec *codec, const polymap_map *map);

/* One of the maps before this one. Reading gives a counted reference, or nothing on failure. */
void pm_code_reference(pm_codec *codec, polymap_map **map);

#endif
