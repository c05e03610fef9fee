/* Records of the surviving particles, and of their moments. They are spooled to a file as they
 * come, so that memory does not grow, a checkpoint can mark its place in them, and the table can
 * appear whole at the end. */
#ifndef CLI_RUN_HISTORY_H
#define CLI_RUN_HISTORY_H

#include "run/beam.h"

#include <stdio.h>

#define HISTORY_ROW (2 + span) /* the turn, the particle and its coordinates */

typedef struct {
    int64_t every; /* 0 for no history */
    bool has_particles;
    const polymap_map *moments_of; /* NULL for no moments */
    FILE *spool;                   /* on the first rank */
    uint64_t rows, checksum;
} history;

/* With a checkpoint, the spool lies beside it, and is cut back to the rows that `records` has. */
void open_spool(history *records, const char *checkpoint);

void record_turn(history *records, const beam *particles, int64_t turn);

/* Makes the rows so far durable. */
void sync_spool(const history *records);

/* The rows of particles among those of a run that has reached `turn`. */
uint64_t particle_rows(const history *records, int64_t turn);

/* Passes the rows of particles, and those of moments, to their sinks, and dies if the checksum is
 * wrong. On the first rank. */
void replay_history(const history *records, row_sink sink, void *particles, void *moments);

#endif
