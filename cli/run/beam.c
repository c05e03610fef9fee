#include "run/beam.h"

#include "team/team.h"

#include <stdlib.h>
#include <string.h>

/* Rows for each rank in a batch, and the buffers that a batch passes through. */
typedef struct {
    size_t share, ranks;
    double *in_sequence, *by_rank, *own;
} exchange;

/* The buffers last, so that a record every turn allocates nothing. */
static exchange begin_exchange(void)
{
    enum { BATCH = 8192 };
    static double *buffer;
    const size_t ranks = team_size();
    const size_t share = BATCH / ranks + 1;
    const size_t all = team_rank() == 0 ? share * ranks * ROW : 0;
    const size_t numbers = 2 * all + share * ROW;
    if (!buffer)
        buffer = memset(resize(NULL, numbers, sizeof *buffer), 0, numbers * sizeof *buffer);
    return (exchange){share, ranks, buffer, buffer + all, buffer + 2 * all};
}

static double *rank_row(const exchange *batch, size_t i)
{
    return batch->by_rank + (i % batch->ranks * batch->share + i / batch->ranks) * ROW;
}

void load_beam(beam *particles, row_source source, void *user)
{
    const exchange batch = begin_exchange();
    const size_t full = batch.share * batch.ranks;
    size_t capacity = particles->own;
    particles->own = particles->total = 0;
    for (size_t count = full; count == full; particles->total += count) {
        if (team_rank() == 0) {
            count = source(user, batch.in_sequence, full);
            for (size_t i = 0; i < count; i++)
                memcpy(rank_row(&batch, i), batch.in_sequence + i * ROW, ROW * sizeof(double));
        }
        team_broadcast(&count, sizeof count);
        team_scatter(batch.by_rank, batch.own, batch.share * ROW * sizeof(double));
        if (particles->own + batch.share > capacity) {
            capacity += capacity / 4 + batch.share;
            particles->coordinates =
                resize(particles->coordinates, capacity, span * sizeof(double));
            particles->completed = resize(particles->completed, capacity, sizeof(int64_t));
        }
        for (size_t i = team_rank(); i < count; i += batch.ranks, particles->own++) {
            const double *row = batch.own + i / batch.ranks * ROW;
            memcpy(particles->coordinates + particles->own * span, row, span * sizeof *row);
            particles->completed[particles->own] = (int64_t)row[span];
        }
    }
}

void visit_beam(const beam *particles, row_sink sink, void *user)
{
    const exchange batch = begin_exchange();
    const size_t full = batch.share * batch.ranks;
    for (size_t first = 0, next = 0; first < particles->total; first += full) {
        /* A small beam, recorded every turn, should not pay for a whole batch. */
        exchange used = batch;
        const size_t count = particles->total - first < full ? particles->total - first : full;
        used.share = (count + batch.ranks - 1) / batch.ranks;
        for (size_t i = 0; i < used.share && next < particles->own; i++, next++) {
            memcpy(used.own + i * ROW, particles->coordinates + next * span, span * sizeof(double));
            used.own[i * ROW + span] = (double)particles->completed[next];
        }
        team_gather(used.own, used.by_rank, used.share * ROW * sizeof(double));
        if (team_rank() != 0)
            continue;
        for (size_t i = 0; i < count; i++)
            memcpy(used.in_sequence + i * ROW, rank_row(&used, i), ROW * sizeof(double));
        sink(user, used.in_sequence, first, count);
    }
}

int64_t count_survivors(const beam *particles, int64_t turn)
{
    int64_t survivors = 0;
    for (size_t i = 0; i < particles->own; i++)
        survivors += particles->completed[i] == turn;
    return team_sum(survivors);
}

void count_no_turns_for_the_lost(double *rows, size_t count)
{
    for (size_t i = 0; i < count; i++)
        rows[i * ROW + span] = rows[i * ROW + span] == CAME_LOST ? 0 : rows[i * ROW + span];
}

void free_beam(beam *particles)
{
    free(particles->coordinates);
    free(particles->completed);
}
