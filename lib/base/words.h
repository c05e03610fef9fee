/* Integers as the bytes of a file, whatever this machine's byte order. */
#ifndef PM_BASE_WORDS_H
#define PM_BASE_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline uint64_t pm_word_at(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++)
        word = word << 8 | bytes[big_endian ? i : size - 1 - i];
    return word;
}

/* Eight bytes, little-endian. */
static inline void pm_put_word(uint64_t word, unsigned char *bytes)
{
    for (size_t i = 0; i < sizeof word; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
}

#endif
