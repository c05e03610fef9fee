/* The table of the lost particles. Every rank calls these. */
#ifndef CLI_RUN_LOSSES_H
#define CLI_RUN_LOSSES_H

#include "run/beam.h"

#define LOSS_NAMES "particle turn stage"
enum { LOSS_ROW = 3 };

/* Before the run: on the first rank, whether each particle came lost. NULL if none did. */
bool *mark_lost_input(const beam *particles);

/* After it: passes a row for each lost particle to `sink`. Those marked have the stage -1. */
void list_losses(const polymap_map *map, const beam *particles, int64_t turns, const bool *marks,
                 row_sink sink, void *user);

#endif
