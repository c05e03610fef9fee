#ifndef CLI_RUN_RUN_H
#define CLI_RUN_RUN_H

#include "knobs.h"
#include "run/history.h"

#define RUNNING_OPTIONS TURNS, APERTURE, KNOB_OPTIONS, SEED, WITHOUT, THREADS, CHECKPOINT, INTERVAL

/* Tracks the beam on every rank, with the running options. */
void run_beam(const polymap_map *map, beam *particles, int64_t turns, history *records);

#endif
