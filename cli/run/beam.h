/* The particles of a run. Particle i lives on rank i mod the ranks, which spreads neighbouring
 * amplitudes, and so the losses, evenly. They pass through the first rank a batch at a time, as
 * rows of their coordinates and the turns completed. */
#ifndef CLI_RUN_BEAM_H
#define CLI_RUN_BEAM_H

#include "rows.h"

#define ROW (span + 1)

/* In place of the turns, until the run begins. */
enum { CAME_LOST = -1 };

typedef struct {
    double *coordinates; /* this rank's */
    int64_t *completed;
    size_t own, total;
} beam;

/* Called on the first rank. It fills up to `capacity` rows, and fewer only at the end. */
typedef size_t (*row_source)(void *user, double *rows, size_t capacity);

/* Called on the first rank, with the rows of the particles from `first` on. It may change them. */
typedef void (*row_sink)(void *user, double *rows, size_t first, size_t count);

/* Every rank calls these. Loading replaces what the beam held. */
void load_beam(beam *particles, row_source source, void *user);
void visit_beam(const beam *particles, row_sink sink, void *user);
int64_t count_survivors(const beam *particles, int64_t turn);

/* Files have 0 turns for CAME_LOST. */
void count_no_turns_for_the_lost(double *rows, size_t count);

void free_beam(beam *particles);

#endif
