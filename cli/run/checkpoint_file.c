#include "run/checkpoint_file.h"

#include <math.h>
#include <string.h>

static const unsigned char magic[8] = {0x89, 'P', 'M', 'C', 'K', '\r', '\n', 0x1a};

uint64_t word_at(const unsigned char *bytes, size_t place)
{
    uint64_t word = 0;
    for (size_t i = 0; i < sizeof word; i++)
        word |= (uint64_t)bytes[place * sizeof word + i] << 8 * i;
    return word;
}

void encode_word(uint64_t word, unsigned char *bytes)
{
    for (size_t i = 0; i < sizeof word; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
}

void swap_file_order(double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t word = word_at((const unsigned char *)numbers, i);
        memcpy(&numbers[i], &word, sizeof word);
    }
}

enum { SHORTEST_ROW = POLYMAP_MAX_DIMENSION + 1, LONGEST_ROW = POLYMAP_MAX_VARIABLES + 1 };

static uint64_t size_for(const checkpoint_header *header)
{
    return CHECKPOINT_HEADER_BYTES + 8 * (header->row_words * header->count + 1);
}

void encode_checkpoint_header(const checkpoint_header *header, unsigned char *bytes)
{
    const uint64_t words[] = {CHECKPOINT_VERSION, size_for(header),     header->map,
                              header->particles,  header->settings,     header->count,
                              header->turn,       header->history_rows, header->history_checksum};
    memcpy(bytes, magic, sizeof magic);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        encode_word(words[i], bytes + sizeof magic + 8 * i);
}

static const char *verify_rows(FILE *file, const checkpoint_header *header, uint64_t checksum)
{
    enum { BATCH = 512 };
    double rows[BATCH * LONGEST_ROW];
    const size_t row_bytes = header->row_words * sizeof *rows;
    bool possible = true;
    for (uint64_t left = header->count; left > 0;) {
        const size_t count = left < BATCH ? (size_t)left : BATCH;
        if (fread(rows, row_bytes, count, file) != count)
            return "it is cut short";
        checksum = polymap_checksum(checksum, rows, count * row_bytes);
        for (size_t i = 0; i < count; i++) {
            double *turns = &rows[(i + 1) * header->row_words - 1];
            swap_file_order(turns, 1);
            possible = possible && *turns >= 0 && *turns <= (double)header->turn &&
                       *turns == floor(*turns);
        }
        left -= count;
    }
    unsigned char tail[9];
    const size_t got = fread(tail, 1, sizeof tail, file);
    if (got < 8)
        return "it is cut short";
    return got > 8 || word_at(tail, 0) != checksum || !possible ? "it is corrupted" : NULL;
}

const char *verify_checkpoint(FILE *file, checkpoint_header *header)
{
    const uint64_t most = (uint64_t)1 << 53;
    unsigned char bytes[CHECKPOINT_HEADER_BYTES];
    const size_t got = fread(bytes, 1, sizeof bytes, file);
    if (got < sizeof magic || memcmp(bytes, magic, sizeof magic) != 0)
        return "it is not a checkpoint file";
    if (got < sizeof bytes)
        return "it is cut short";
    if (word_at(bytes, 1) != CHECKPOINT_VERSION)
        return "it has a format version that this release lacks, or is corrupted";
    *header = (checkpoint_header){word_at(bytes, 3), word_at(bytes, 4), word_at(bytes, 5),
                                  word_at(bytes, 6), word_at(bytes, 7), word_at(bytes, 8),
                                  word_at(bytes, 9), SHORTEST_ROW};
    while (header->row_words < LONGEST_ROW && size_for(header) < word_at(bytes, 2))
        header->row_words += 2;
    if (header->count > most || header->turn > most || header->history_rows > most ||
        word_at(bytes, 2) != size_for(header))
        return "it is corrupted";
    const char *problem = verify_rows(file, header, polymap_checksum(0, bytes, sizeof bytes));
    if (!problem && fseek(file, CHECKPOINT_HEADER_BYTES, SEEK_SET) != 0)
        return "it is not a plain file";
    return problem;
}
