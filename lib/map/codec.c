#include "map/codec.h"

#include "base/checks.h"
#include "base/words.h"

#include <limits.h>
#include <math.h>
#include <string.h>

void pm_codec_require(pm_codec *codec, bool holds, const char *problem)
{
    if (!holds && !codec->problem)
        codec->problem = problem;
}

void pm_code_word(pm_codec *codec, uint64_t *word)
{
    if (codec->source)
        pm_codec_require(codec, codec->size - codec->position >= PM_WORD,
                         "a record runs past the end");
    if (codec->problem)
        return;
    if (codec->source)
        *word = pm_word_at(codec->source + codec->position, PM_WORD, false);
    else if (codec->target)
        pm_put_word(*word, codec->target + codec->position);
    codec->position += PM_WORD;
}

int pm_code_integer(pm_codec *codec, int value, int lowest, int highest)
{
    uint64_t word = (uint64_t)value;
    pm_code_word(codec, &word);
    pm_codec_require(codec, word >= (uint64_t)lowest && word <= (uint64_t)highest,
                     "an integer is out of range");
    return codec->problem ? lowest : (int)word;
}

void pm_code_field(pm_codec *codec, int *field, int lowest, int highest)
{
    const int value = pm_code_integer(codec, *field, lowest, highest);
    if (codec->source)
        *field = value;
}

void pm_code_figures(pm_codec *codec, double *figures, size_t count)
{
    const uint64_t one_nan = 0x7ff8000000000000; /* processors differ in the NaN that they make */
    for (size_t i = 0; i < count && !codec->problem; i++) {
        uint64_t word = one_nan;
        if (!isnan(figures[i]))
            memcpy(&word, &figures[i], sizeof word);
        pm_code_word(codec, &word);
        if (codec->source)
            memcpy(&figures[i], &word, sizeof word);
    }
}

void pm_code_numbers(pm_codec *codec, double *numbers, size_t count)
{
    pm_code_figures(codec, numbers, count);
    pm_codec_require(codec, codec->problem || pm_all_finite(numbers, count),
                     "a number is not finite");
}

void *pm_codec_reserve(pm_codec *codec, polymap_map *map, size_t count, size_t size, size_t words)
{
    pm_codec_require(codec, count <= (codec->size - codec->position) / PM_WORD / words,
                     "a record runs past the end");
    void *array = codec->problem ? NULL : pm_arena_alloc(&map->arena, count, size);
    pm_codec_require(codec, array, "out of memory");
    return array;
}

void pm_code_array(pm_codec *codec, polymap_map *map, double **numbers, size_t count)
{
    if (pm_is_reading(codec))
        *numbers = pm_codec_reserve(codec, map, count, sizeof **numbers, 1);
    if (*numbers)
        pm_code_numbers(codec, *numbers, count);
}

void pm_code_text(pm_codec *codec, polymap_map *map, const char **text)
{
    const size_t length =
        (size_t)pm_code_integer(codec, codec->source ? 0 : (int)strlen(*text), 0, INT_MAX);
    const size_t words = length / PM_WORD + 1; /* with at least one zero after the text */
    if (codec->source) {
        char *read = pm_codec_reserve(codec, map, words, PM_WORD, 1);
        if (!read)
            return;
        memcpy(read, codec->source + codec->position, words * PM_WORD);
        for (size_t i = 0; i < words * PM_WORD; i++)
            pm_codec_require(codec, (read[i] == 0) == (i >= length), "a text has the wrong length");
        *text = read;
    } else if (codec->target) {
        memset(codec->target + codec->position, 0, words * PM_WORD);
        memcpy(codec->target + codec->position, *text, length);
    }
    codec->position += words * PM_WORD;
}

size_t pm_codec_place(const pm_codec *codec, const polymap_map *map)
{
    for (size_t i = codec->map_count; i > 0; i--)
        if (codec->maps[i - 1] == map)
            return i - 1;
    return codec->map_count;
}

void pm_code_reference(pm_codec *codec, polymap_map **map)
{
    uint64_t place = codec->source ? 0 : pm_codec_place(codec, *map);
    pm_code_word(codec, &place);
    pm_codec_require(codec, place < codec->map_count, "a chain has a part that cannot be");
    if (pm_is_reading(codec))
        *map = pm_map_share(codec->maps[place]);
}
