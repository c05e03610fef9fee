/* The checkpoint file, as docs/clusters.md describes it. This part neither prints nor exits. */
#ifndef CLI_RUN_CHECKPOINT_FILE_H
#define CLI_RUN_CHECKPOINT_FILE_H

#include <polymap.h>
#include <stdbool.h>
#include <stdio.h>

enum { CHECKPOINT_VERSION = 1, CHECKPOINT_HEADER_BYTES = 80 };

typedef struct {
    uint64_t map, particles, settings; /* checksums of what the run began with */
    uint64_t count, turn;
    uint64_t history_rows, history_checksum;
    size_t row_words; /* the file gives it by its size */
} checkpoint_header;

/* The file's words are little-endian. `place` counts them. */
uint64_t word_at(const unsigned char *bytes, size_t place);
void encode_word(uint64_t word, unsigned char *bytes);
void encode_checkpoint_header(const checkpoint_header *header, unsigned char *bytes);

/* Checks a whole file, and leaves it at its first row. Returns what is wrong with it, or NULL. */
const char *verify_checkpoint(FILE *file, checkpoint_header *header);

/* Between doubles and the file's little-endian words, in place; it is its own inverse. */
void swap_file_order(double *numbers, size_t count);

#endif
