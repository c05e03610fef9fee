#include "commands/commands.h"
#include "doubt.h"
#include "maps.h"
#include "outputs.h"
#include "plot/plot.h"
#include "rays.h"
#include "report.h"
#include "rows.h"
#include "run/run.h"
#include "team/team.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TURNS_COLUMN, MEAN, LEAST, MOST, COLUMNS, MOST_ROWS = 64 };
static const char names[] = "turns aperture least most";

typedef struct {
    ray_grid grid;
    size_t loaded;
    int64_t *completed;
    doubt judged;
} study;

static size_t give_rows(void *user, double *rows, size_t capacity)
{
    study *job = user;
    size_t count = 0;
    for (; count < capacity && job->loaded < job->grid.rays * job->grid.steps; count++) {
        memcpy(rows + count * ROW, job->grid.rows + job->loaded++ * DIM, DIM * sizeof *rows);
        rows[count * ROW + DIM] = 0;
    }
    return count;
}

static void take_turns(void *user, double *rows, size_t first, size_t count)
{
    for (size_t i = 0; i < count; i++)
        ((study *)user)->completed[first + i] = (int64_t)rows[i * ROW + DIM];
}

static void write_survival(const study *job, polymap_variables variables, polymap_output *output)
{
    const size_t count = job->grid.rays * job->grid.steps;
    double *rows = resize(NULL, count, (DIM + 3) * sizeof *rows);
    for (size_t i = 0; i < count; i++) {
        const size_t ray = i / job->grid.steps;
        double *row = memcpy(rows + i * (DIM + 3), job->grid.rows + i * DIM, DIM * sizeof *rows);
        row[DIM] = (double)ray;
        row[DIM + 1] = job->grid.amplitudes[i % job->grid.steps];
        row[DIM + 2] = (double)job->completed[i];
    }
    write_table(output, text_of(SURVIVAL), column_names("", variables, "ray amplitude turns"), rows,
                count);
    free(rows);
}

/* At 1, 2, 5, 10, ... turns and at the last, whose rays stay in `apertures`. */
static size_t tabulate(const study *job, int64_t turns, double *apertures, double *rows)
{
    const ray_grid *grid = &job->grid;
    size_t count = 0;
    for (int64_t turn = 0; turn < turns; count++, rows += COLUMNS) {
        turn = turn == 0 ? 1 : count % 3 == 2 ? turn / 2 * 5 : 2 * turn;
        turn = turn < turns ? turn : turns;
        check(polymap_ray_apertures(context, grid->rays, grid->amplitudes, grid->steps,
                                    job->completed, turn, apertures, &rows[MEAN]));
        rows[TURNS_COLUMN] = (double)turn;
        rows[LEAST] = rows[MOST] = apertures[0];
        for (size_t ray = 0; ray < grid->rays; ray++) {
            rows[LEAST] = fmin(rows[LEAST], apertures[ray]);
            rows[MOST] = fmax(rows[MOST], apertures[ray]);
        }
    }
    return count;
}

/* A particle that survives beyond its ray's first loss decides nothing. */
static void judge_reach(const polymap_map *map, study *job, int64_t turns)
{
    const size_t count = team_rank() == 0 ? job->grid.rays * job->grid.steps : 0;
    job->judged = begin_doubt(map, job->grid.rows, count);
    bool inside = true;
    for (size_t i = 0; i < count; i++) {
        inside = (inside || i % job->grid.steps == 0) && job->completed[i] >= turns;
        add_fate(&job->judged, i, inside);
    }
    end_doubt(&job->judged);
}

static void present(const study *job, int64_t turns, polymap_output *output, picture *drawing)
{
    double rows[MOST_ROWS * COLUMNS] = {0};
    double *apertures = resize(NULL, job->grid.rays, sizeof *apertures);
    const size_t count = tabulate(job, turns, apertures, rows);
    const double *last = rows + (count - 1) * COLUMNS;
    if (last[MOST] == job->grid.amplitudes[job->grid.steps - 1])
        say("warning: a ray lost no particle, so the aperture is at least this; extend "
            "--amplitudes");
    if (last[LEAST] == 0)
        say("warning: a ray lost its first particle; start --amplitudes lower");
    if (output)
        write_table(output, text_of(OUTPUT), names, rows, count);
    json_t *report = json_object();
    report_count(report, "turns", turns);
    report_number(report, "aperture", last[MEAN]);
    json_object_set_new(report, "rays", number_list(apertures, job->grid.rays));
    report_doubt(report, &job->judged);
    json_t *table = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(table, number_list(rows + i * COLUMNS, COLUMNS));
    json_object_set(report, "rows", text_of(JSON) ? table : json_null());
    json_decref(table);
    print_summary(report);
    add_to_picture(drawing, rows, 0, count);
    draw_picture(drawing);
    free(apertures);
}

static void run(void)
{
    const int64_t turns = integer_of(TURNS, 100000, 1, INT64_MAX);
    polymap_map *map = load_map(operands[0]);
    const bool first = team_rank() == 0;
    study job = {.grid = make_rays(map, 9, 80, turns)};
    polymap_output *output = first && !(text_of(JSON) && is_standard(text_of(OUTPUT)))
                                 ? open_output(text_of(OUTPUT))
                                 : NULL;
    polymap_output *survival = first && text_of(SURVIVAL) ? open_output(text_of(SURVIVAL)) : NULL;
    picture drawing = begin_picture(text_of(PLOT), names, polymap_map_variables(map));
    beam particles = {0};
    load_beam(&particles, give_rows, &job);
    run_beam(map, &particles, turns, &(history){0});
    job.completed = resize(NULL, particles.total, sizeof *job.completed);
    visit_beam(&particles, take_turns, &job);
    judge_reach(map, &job, turns);
    if (survival)
        write_survival(&job, polymap_map_variables(map), survival);
    if (first)
        present(&job, turns, output, &drawing);
    free(job.completed);
    free_rays(&job.grid);
    free_beam(&particles);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT, RAY_OPTIONS, RUNNING_OPTIONS, SURVIVAL, PLOT,
                                 TITLE,  JSON,        NO_OPTION};

const command aperture_command = {
    .name = "aperture",
    .usage = "RING.pmap --emittance EX[,EY] [OPTIONS]",
    .summary = "Find the dynamic aperture, in sigma, against the turns",
    .details =
        "Particles start on rays in Floquet coordinates, 9 by default, with both momenta zero. A "
        "ray's aperture is the last amplitude before the first that is lost. The result gives the "
        "mean, the least and the most over the rays, up to 100000 turns by default.",
    .example = "ring.pmap --emittance 7.8e-9 --delta 4e-4 --plot aperture.png",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
