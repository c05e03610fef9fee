#include "run/map_identity.h"

#include "run/checkpoint_file.h"

#include <string.h>

enum { WORD = 8, VERSION_AT = 8, SIZE_AT = 16, FIRST_RECORD = 32 };
enum { FLAG_AT = 8, LENGTH_AT = 16, HEADING = 24 };

/* A kind that format 1 lacks keeps its tag. */
static void tag_to_method(unsigned char *tag)
{
    static const char tags[][WORD + 1] = {[POLYMAP_METHOD_KICKS] = "KICKS",
                                          [POLYMAP_METHOD_PAPER] = "PAPER",
                                          [POLYMAP_METHOD_GENERATOR] = "GENERATE",
                                          [POLYMAP_METHOD_RF] = "RF",
                                          [POLYMAP_METHOD_CHAIN] = "CHAIN"};
    size_t method = 0;
    while (method < sizeof tags / sizeof *tags && memcmp(tag, tags[method], WORD) != 0)
        method++;
    if (method < sizeof tags / sizeof *tags)
        encode_word(method, tag);
}

uint64_t map_identity(unsigned char *bytes, size_t size)
{
    size_t end = FIRST_RECORD;
    for (size_t at = FIRST_RECORD, length = 0; at < size - WORD; at += HEADING + length) {
        length = (size_t)word_at(bytes + at + LENGTH_AT, 0);
        if (bytes[at + FLAG_AT])
            continue;
        tag_to_method(memmove(bytes + end, bytes + at, WORD));
        memmove(bytes + end + WORD, bytes + at + HEADING, length);
        end += WORD + length;
    }
    encode_word(1, bytes + VERSION_AT);
    encode_word(end + WORD, bytes + SIZE_AT);
    return polymap_checksum(0, bytes, end);
}
