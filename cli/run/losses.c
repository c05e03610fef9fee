#include "run/losses.h"

#include "knobs.h"
#include "options.h"
#include "team/team.h"

#include <stdlib.h>

static void mark_rows(void *marks, double *rows, size_t first, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((bool *)marks)[first + i] = rows[i * ROW + span] == CAME_LOST;
}

bool *mark_lost_input(const beam *particles)
{
    if (count_survivors(particles, CAME_LOST) == 0)
        return NULL;
    bool *marks = resize(NULL, team_rank() == 0 ? particles->total : 0, sizeof *marks);
    visit_beam(particles, mark_rows, marks);
    return marks;
}

typedef struct {
    const polymap_map *map;
    int64_t turns;
    const bool *marks;
    row_sink sink;
    void *user;
} listing;

static void list_rows(void *user, double *rows, size_t first, size_t count)
{
    const listing *job = user;
    int64_t *numbers = resize(NULL, count, 3 * sizeof *numbers);
    int64_t *completed = numbers + count;
    int64_t *stages = completed + count;
    for (size_t i = 0; i < count; i++) {
        numbers[i] = (int64_t)(first + i);
        completed[i] =
            job->marks && job->marks[first + i] ? job->turns : (int64_t)rows[i * ROW + span];
    }
    polymap_options *options = library_options();
    check(polymap_options_set_particle_numbers(context, options, numbers, count));
    give_settings(first, 1, count);
    check(polymap_map_find_losses(context, job->map, options, rows, count, ROW, 1, job->turns,
                                  completed, stages));
    size_t lost = 0;
    for (size_t i = 0; i < count; i++) {
        const bool came_lost = job->marks && job->marks[first + i];
        if (!came_lost && stages[i] < 0)
            continue;
        double *row = rows + lost++ * LOSS_ROW;
        row[0] = (double)numbers[i];
        row[1] = came_lost ? 0 : (double)completed[i];
        row[2] = (double)stages[i];
    }
    job->sink(job->user, rows, 0, lost);
    free(numbers);
}

void list_losses(const polymap_map *map, const beam *particles, int64_t turns, const bool *marks,
                 row_sink sink, void *user)
{
    visit_beam(particles, list_rows, &(listing){map, turns, marks, sink, user});
}
