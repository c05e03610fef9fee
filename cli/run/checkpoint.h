#ifndef CLI_RUN_CHECKPOINT_H
#define CLI_RUN_CHECKPOINT_H

#include "run/checkpoint_file.h"
#include "run/history.h"

/* Every rank calls these, but only the first one's header is filled. */

/* What identifies a run that has not begun. */
checkpoint_header identify_run(const polymap_map *map, const beam *particles,
                               const history *records);

/* Loads the file, if there is one, and returns the turn that it had reached; or else -1. */
int64_t resume_run(const char *path, const checkpoint_header *identity, int64_t turns,
                   beam *particles, history *records);

void save_checkpoint(const char *path, checkpoint_header identity, int64_t turn,
                     const beam *particles, const history *records);

#endif
