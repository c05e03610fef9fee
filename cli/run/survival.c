#include "run/survival.h"

#include "options.h"
#include "outputs.h"
#include "report.h"
#include "rows.h"
#include "run/run.h"
#include "team/team.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const double *next;
    size_t left;
} supply;

static size_t give_rows(void *user, double *rows, size_t capacity)
{
    supply *starts = user;
    size_t count = 0;
    for (; count < capacity && starts->left > 0; count++, starts->left--, starts->next += span) {
        memcpy(rows + count * ROW, starts->next, span * sizeof *rows);
        rows[count * ROW + span] = 0;
    }
    return count;
}

static void take_turns(void *completed, double *rows, size_t first, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((int64_t *)completed)[first + i] = (int64_t)rows[i * ROW + span];
}

static void write_survival(const ray_run *job, polymap_variables variables, polymap_output *output)
{
    const size_t count = job->grid.rays * job->grid.steps;
    double *rows = resize(NULL, count, (span + 3) * sizeof *rows);
    for (size_t i = 0; i < count; i++) {
        const size_t ray = i / job->grid.steps;
        double *row = memcpy(rows + i * (span + 3), job->grid.rows + i * span, span * sizeof *rows);
        row[span] = (double)ray;
        row[span + 1] = job->grid.amplitudes[i % job->grid.steps];
        row[span + 2] = (double)job->completed[i];
    }
    write_table(output, text_of(SURVIVAL), column_names("", variables, "ray amplitude turns"), rows,
                count);
    free(rows);
}

/* A particle that survives beyond its ray's first loss decides nothing. */
static void judge_reach(const polymap_map *map, ray_run *job)
{
    const size_t count = team_rank() == 0 ? job->grid.rays * job->grid.steps : 0;
    job->judged = begin_doubt(map, job->grid.rows, count);
    bool inside = true;
    for (size_t i = 0; i < count; i++) {
        inside = (inside || i % job->grid.steps == 0) && job->completed[i] >= job->turns;
        add_fate(&job->judged, i, inside);
    }
    end_doubt(&job->judged);
}

ray_run run_rays(const polymap_map *map, ray_grid grid, int64_t turns, const char *names)
{
    const bool first = team_rank() == 0;
    ray_run job = {.grid = grid, .turns = turns, .names = names};
    if (first && !(text_of(JSON) && is_standard(text_of(OUTPUT))))
        job.output = open_output(text_of(OUTPUT));
    polymap_output *survival = first && text_of(SURVIVAL) ? open_output(text_of(SURVIVAL)) : NULL;
    job.drawing = begin_picture(text_of(PLOT), names, polymap_map_variables(map));
    beam particles = {0};
    load_beam(&particles, give_rows, &(supply){grid.rows, grid.rays * grid.steps});
    run_beam(map, &particles, turns, &(history){0});
    job.completed = resize(NULL, particles.total, sizeof *job.completed);
    visit_beam(&particles, take_turns, job.completed);
    free_beam(&particles);
    judge_reach(map, &job);
    if (survival)
        write_survival(&job, polymap_map_variables(map), survival);
    return job;
}

void summarise_rays(const ray_run *job, size_t first, size_t rays, int64_t turns, double *apertures,
                    double *summary)
{
    const ray_grid *grid = &job->grid;
    double *found = resize(NULL, rays, sizeof *found);
    check(polymap_ray_apertures(context, rays, grid->amplitudes, grid->steps,
                                job->completed + first * grid->steps, turns, found, &summary[0]));
    summary[1] = summary[2] = found[0];
    for (size_t ray = 0; ray < rays; ray++) {
        summary[1] = fmin(summary[1], found[ray]);
        summary[2] = fmax(summary[2], found[ray]);
    }
    if (apertures)
        memcpy(apertures, found, rays * sizeof *found);
    free(found);
}

void present_rays(ray_run *job, json_t *report, double *rows, size_t count, size_t columns)
{
    if (job->output)
        write_table(job->output, text_of(OUTPUT), job->names, rows, count);
    report_doubt(report, &job->judged);
    json_t *table = text_of(JSON) ? json_array() : json_null();
    for (size_t i = 0; text_of(JSON) && i < count; i++)
        json_array_append_new(table, number_list(rows + i * columns, columns));
    json_object_set_new(report, "rows", table);
    print_summary(report);
    add_to_picture(&job->drawing, rows, 0, count);
    draw_picture(&job->drawing);
}

void free_ray_run(ray_run *job)
{
    free(job->completed);
    free_rays(&job->grid);
}
