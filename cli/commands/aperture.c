#include "commands/commands.h"
#include "effects.h"
#include "momentum.h"
#include "report.h"
#include "rows.h"
#include "run/run.h"
#include "run/survival.h"
#include "team/team.h"

#include <math.h>
#include <stdlib.h>

enum { FIRST_COLUMN, MEAN, LEAST, MOST, COLUMNS, MOST_ROWS = 64 };

static void warn_of_short_rays(const ray_grid *grid, double most)
{
    if (most == grid->amplitudes[grid->steps - 1])
        say("warning: a ray lost no particle, so the aperture is at least this; extend "
            "--amplitudes");
}

/* At 1, 2, 5, 10, ... turns and at the last. */
static void present_turns(ray_run *job)
{
    double rows[MOST_ROWS * COLUMNS] = {0};
    double *apertures = resize(NULL, job->grid.rays, sizeof *apertures);
    double *last = rows;
    size_t count = 0;
    for (int64_t turn = 0; turn < job->turns; count++) {
        turn = turn == 0 ? 1 : count % 3 == 2 ? turn / 2 * 5 : 2 * turn;
        turn = turn < job->turns ? turn : job->turns;
        last = rows + count * COLUMNS;
        last[FIRST_COLUMN] = (double)turn;
        summarise_rays(job, 0, job->grid.rays, turn, apertures, last + MEAN);
    }
    warn_of_short_rays(&job->grid, last[MOST]);
    if (last[LEAST] == 0)
        say("warning: a ray lost its first particle; start --amplitudes lower");
    json_t *report = json_object();
    report_count(report, "turns", job->turns);
    report_number(report, "aperture", last[MEAN]);
    json_object_set_new(report, "rays", number_list(apertures, job->grid.rays));
    present_rays(job, report, rows, count, COLUMNS);
    free(apertures);
}

static void study_turns(const polymap_map *map)
{
    const int64_t turns = integer_of(TURNS, 100000, 1, INT64_MAX);
    ray_run job = run_rays(map, make_rays(map, 9, 80, turns), turns, "turns aperture least most");
    if (team_rank() == 0)
        present_turns(&job);
    free_ray_run(&job);
}

static void present_scan(ray_run *job, const double *values, size_t count, size_t rays)
{
    double *rows = resize(NULL, count, COLUMNS * sizeof *rows);
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        rows[i * COLUMNS + FIRST_COLUMN] = values[i];
        summarise_rays(job, i * rays, rays, job->turns, NULL, rows + i * COLUMNS + MEAN);
        most = fmax(most, rows[i * COLUMNS + MOST]);
    }
    warn_of_short_rays(&job->grid, most);
    json_t *report = json_object();
    report_count(report, "turns", job->turns);
    present_rays(job, report, rows, count, COLUMNS);
    free(rows);
}

static double *energies(const polymap_map *map, size_t each, size_t *count)
{
    double range[3];
    numbers_of(DELTAS, range, 3, 3);
    if (text_of(DELTA) || text_of(SETTINGS))
        misuse("give either --%s or --deltas", text_of(DELTA) ? "delta" : "settings");
    if (polymap_map_dimension(map) != SIX)
        die(FAILED, "--deltas needs a map of six variables");
    return spell_out(DELTAS, range, each, count);
}

/* The rays of each energy, or of each setting, follow those of the last, in one run. */
static void study_scan(const polymap_map *map)
{
    const bool by_energy = text_of(DELTAS);
    const int64_t turns = integer_of(TURNS, 1000, 1, INT64_MAX);
    ray_grid grid = make_rays(map, 9, 80, turns);
    const size_t rays = grid.rays, each = rays * grid.steps;
    size_t count = 0;
    double *values = by_energy ? energies(map, each, &count) : share_settings(each, &count);
    grid.rows = resize(grid.rows, count * each, span * sizeof *grid.rows);
    for (size_t i = 0; i < count; i++)
        fill_rays(map, &grid, by_energy ? values[i] : number_of(DELTA, 0), i,
                  grid.rows + i * each * span);
    grid.rays *= count;
    ray_run job = run_rays(map, grid, turns,
                           by_energy ? "delta aperture least most" : "knob aperture least most");
    if (team_rank() == 0)
        present_scan(&job, values, count, rays);
    free_ray_run(&job);
    free(values);
}

static void run(void)
{
    polymap_map *map = load_ring(operands[0]);
    if (text_of(MOMENTUM))
        study_momentum(map);
    else if (text_of(DELTAS) || text_of(SETTINGS))
        study_scan(map);
    else
        study_turns(map);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT,   RAY_OPTIONS, DELTAS, MOMENTUM, STAGES,   RUNNING_OPTIONS,
                                 SURVIVAL, PLOT,        TITLE,  JSON,     NO_OPTION};

const command aperture_command = {
    .name = "aperture",
    .usage = "RING.pmap --emittance EX[,EY] [OPTIONS]",
    .summary = "Find the dynamic aperture, or the momentum aperture",
    .details =
        "Particles start on rays in Floquet coordinates, 9 by default, with both momenta zero. A "
        "ray's aperture is the last amplitude before the first that is lost. The result gives the "
        "mean, the least and the most over the rays, in sigma, up to 100000 turns by default. With "
        "--deltas it gives them against the energy instead, and with --settings against the first "
        "knob of that table. --momentum needs no emittance, and "
        "gives the last energy deviation of each sign before the first that is lost, at the "
        "entrance of each section. Those three track 1000 turns by default.",
    .example = "ring.pmap --emittance 7.8e-9 --delta 4e-4 --plot aperture.png",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
