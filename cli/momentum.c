#include "momentum.h"

#include "knobs.h"
#include "options.h"
#include "report.h"
#include "run/survival.h"
#include "team/team.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { SIGNS = 2, COLUMNS = 1 + SIGNS };

typedef struct {
    int64_t *stages;
    size_t count;
} place_list;

/* Whether a stage stands for a length of the ring. An RF station's linear maps do not. */
static bool is_a_section(const polymap_map *map, int64_t index)
{
    polymap_map *stage = NULL;
    check(polymap_map_get_stage(context, map, index, &stage));
    const polymap_method method = polymap_map_method(stage);
    const bool is_linear = polymap_map_order(stage) == 1 && polymap_map_order(map) > 1;
    polymap_map_free(stage);
    return !is_linear && method != POLYMAP_METHOD_RF && method != POLYMAP_METHOD_RADIATION &&
           method != POLYMAP_METHOD_APERTURE;
}

static place_list find_places(const polymap_map *map)
{
    enum { MOST_STAGES = 1000000 };
    const int64_t last = polymap_map_stage_count(map) - 1;
    double range[2] = {0, (double)last};
    if (numbers_of(STAGES, range, 2, 2) &&
        !(range[0] >= 0 && range[0] <= range[1] && range[1] <= (double)last))
        misuse("--stages needs 0 <= FROM <= TO <= %" PRId64 ", the map's last stage", last);
    if (range[1] - range[0] >= MOST_STAGES)
        misuse("the map has %" PRId64 " stages; pick fewer with --stages", last + 1);
    place_list places = {resize(NULL, (size_t)(range[1] - range[0] + 2), sizeof(int64_t)), 0};
    for (int64_t index = (int64_t)ceil(range[0]); index <= (int64_t)range[1]; index++)
        if (is_a_section(map, index))
            places.stages[places.count++] = index;
    if (places.count == 0)
        die(FAILED, "there is no section of a ring among the stages %.0f to %.0f", range[0],
            range[1]);
    return places;
}

/* A ladder of deviations a tenth apart, at a few places, finds the scale. */
static void find_range(const polymap_map *map, const double *emittances, place_list places,
                       int64_t turns, double *range)
{
    enum { RUNGS = 96, FEW = 4, SHORT_RUN = 500, STEPS = 80 };
    const double rise = 1.1;
    double ladder[RUNGS];
    for (int i = 0; i < RUNGS; i++)
        ladder[i] = 1e-4 * pow(rise, i) * polymap_variables_metre(polymap_map_variables(map));
    const size_t count = places.count < FEW ? places.count : FEW;
    double apertures[FEW * SIGNS];
    check_usage(polymap_momentum_aperture(context, map, library_options(), emittances[0],
                                          emittances[1], places.stages, count, ladder, RUNGS,
                                          turns < SHORT_RUN ? turns : SHORT_RUN, apertures));
    double reach = ladder[0];
    for (size_t i = 0; i < count * SIGNS; i++)
        reach = fmax(reach, fabs(apertures[i]));
    range_up_to(rise * rise * reach, STEPS, range);
}

static ray_grid make_grid(const polymap_map *map, place_list places, int64_t turns)
{
    /* Near the orbit, and not on it: a particle with no vertical motion would never get any. */
    ray_grid grid = {.rays = SIGNS * places.count, .emittances = {1e-15, 1e-15}};
    if (text_of(EMITTANCE) || text_of(NORMALISED))
        read_emittances(grid.emittances);
    double range[3];
    if (!numbers_of(DELTAS, range, 3, 3))
        find_range(map, grid.emittances, places, turns, range);
    if (range[0] < 0)
        misuse("with --momentum, --deltas are 0 or more, and are tried with both signs");
    grid.amplitudes = spell_out(DELTAS, range, grid.rays, &grid.steps);
    grid.rows = resize(NULL, grid.rays * grid.steps, span * sizeof *grid.rows);
    polymap_map *start = map_at_setting(map, 0);
    check_usage(polymap_momentum_particles(context, start, grid.emittances[0], grid.emittances[1],
                                           places.stages, places.count, grid.amplitudes, grid.steps,
                                           grid.rows));
    polymap_map_free(start);
    return grid;
}

static void present(ray_run *job, place_list places)
{
    double *apertures = resize(NULL, job->grid.rays, sizeof *apertures);
    double *rows = resize(NULL, places.count, COLUMNS * sizeof *rows);
    double summary[3];
    summarise_rays(job, 0, job->grid.rays, job->turns, apertures, summary);
    if (summary[2] == job->grid.amplitudes[job->grid.steps - 1])
        say("warning: a place lost no particle, so its aperture is at least this; extend --deltas");
    if (summary[1] == 0)
        say("warning: a place lost its first particle; start --deltas lower");
    double negative = -INFINITY;
    double positive = INFINITY;
    for (size_t i = 0; i < places.count; i++) {
        double *row = rows + i * COLUMNS;
        row[0] = (double)places.stages[i];
        row[1] = 0 - apertures[SIGNS * i];
        row[2] = apertures[SIGNS * i + 1];
        negative = fmax(negative, row[1]);
        positive = fmin(positive, row[2]);
    }
    json_t *report = json_object();
    report_count(report, "turns", job->turns);
    report_count(report, "places", (int64_t)places.count);
    report_number(report, "negative", negative);
    report_number(report, "positive", positive);
    present_rays(job, report, rows, places.count, COLUMNS);
    free(apertures);
    free(rows);
}

void study_momentum(const polymap_map *map)
{
    if (text_of(SETTINGS))
        misuse("give either --momentum or --settings");
    const int64_t turns = integer_of(TURNS, 1000, 1, INT64_MAX);
    const place_list places = find_places(map);
    ray_run job = run_rays(map, make_grid(map, places, turns), turns, "stage negative positive");
    if (team_rank() == 0)
        present(&job, places);
    free_ray_run(&job);
    free(places.stages);
}
