#include "commands/commands.h"
#include "doubt.h"
#include "effects.h"
#include "inputs.h"
#include "knobs.h"
#include "outputs.h"
#include "plot/plot.h"
#include "progress.h"
#include "rays.h"
#include "report.h"
#include "rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define COLUMNS (span + 3)

static void set_start(double *rows, double *points, size_t i, const double *start, bool lost)
{
    memcpy(rows + i * COLUMNS, start, span * sizeof *rows);
    memmove(points + i * span, start, span * sizeof *points);
    points[i * span] = lost ? NAN : points[i * span];
}

/* Makes the result's rows too, with their coordinates. A point that is lost already has NaN. */
static double *starting_points(const polymap_map *map, int64_t turns, size_t *count, double **rows)
{
    if (operand_count == 1) {
        const ray_grid grid = make_rays(map, 40, 50, turns);
        free(grid.amplitudes);
        *count = grid.rays * grid.steps;
        *rows = resize(NULL, *count, COLUMNS * sizeof **rows);
        for (size_t i = 0; i < *count; i++)
            set_start(*rows, grid.rows, i, grid.rows + i * span, false);
        return grid.rows;
    }
    polymap_reader *reader =
        open_table(operands[1], POLYMAP_TABLE_BEAM, polymap_map_variables(map));
    require_dimension(reader, operands[1], polymap_map_dimension(map));
    const size_t width = (size_t)polymap_reader_width(reader);
    double *points = read_rows(reader, count);
    polymap_reader_free(reader);
    note_unused_coordinates(points, *count, width, polymap_map_dimension(map));
    *rows = resize(NULL, *count, COLUMNS * sizeof **rows);
    double most_turns = 0;
    for (size_t i = 0; i < *count; i++)
        most_turns = fmax(most_turns, points[i * width + span]);
    size_t lost = 0;
    for (size_t i = 0; i < *count; i++) {
        const bool is_lost = points[i * width + span] < most_turns;
        set_start(*rows, points, i, points + i * width, is_lost);
        lost += is_lost;
    }
    note_lost_input(operands[1], lost);
    return points;
}

static void run(void)
{
    const int64_t turns = integer_of(TURNS, 2048, 32, 1 << 20);
    const polymap_options *settings = library_options();
    polymap_map *map = load_ring(operands[0]);
    if (polymap_map_effects(map) & (POLYMAP_EFFECT_DAMPING | POLYMAP_EFFECT_NOISE))
        say("warning: radiation moves the tunes during a run; try --without damping,noise");
    const char *names = column_names("", polymap_map_variables(map), "tune_x tune_y diffusion");
    polymap_output *output =
        text_of(JSON) && is_standard(text_of(OUTPUT)) ? NULL : open_output(text_of(OUTPUT));
    picture drawing = begin_picture(text_of(PLOT), names, polymap_map_variables(map));
    size_t count = 0;
    double *rows = NULL;
    double *points = starting_points(map, turns, &count, &rows);
    double *results = resize(NULL, count, 3 * sizeof *results);
    doubt judged = begin_doubt(map, points, count);
    narrow_rows(points, count, 1, polymap_map_dimension(map));
    require_settings_for(count);
    give_settings(0, 1, count);
    progress_begin("analysing");
    check(polymap_frequency_map(context, map, settings, points, count, turns, results,
                                results + 2 * count));
    progress_end();
    for (size_t i = 0; i < count; i++) {
        memcpy(rows + i * COLUMNS + span, results + 2 * i, 2 * sizeof *rows);
        rows[i * COLUMNS + span + 2] = results[2 * count + i];
        add_fate(&judged, i,
                 !isnan(fmax(fmax(results[2 * i], results[2 * i + 1]), results[2 * count + i])));
    }
    end_doubt(&judged);
    if (output)
        write_table(output, text_of(OUTPUT), names, rows, count);
    if (text_of(JSON)) {
        json_t *list = json_array();
        for (size_t i = 0; i < count; i++)
            json_array_append_new(list, number_list(rows + i * COLUMNS, COLUMNS));
        json_t *report = json_pack("{s:I, s:o}", "turns", (json_int_t)turns, "rows", list);
        report_doubt(report, &judged);
        print_report(report);
    }
    add_to_picture(&drawing, rows, 0, count);
    draw_picture(&drawing);
    free(points);
    free(rows);
    free(results);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT,  RAY_OPTIONS, TURNS, APERTURE, KNOB_OPTIONS, WITHOUT,
                                 THREADS, PLOT,        TITLE, JSON,     NO_OPTION};

const command frequency_command = {
    .name = "frequency",
    .usage = "RING.pmap [PARTICLES] [OPTIONS]",
    .summary = "Find the particles' tunes and their diffusion",
    .details = "Without PARTICLES, they start on rays, 40 by default, as for aperture. The result "
               "has each starting point, its two tunes over 2048 turns by default, and log10 of "
               "the distance between the tunes of the two halves of the run; NaN if it was lost, "
               "or with a note if the turns cannot resolve it.",
    .example = "ring.pmap --emittance 7.8e-9 -o tunes.txt --plot tunes.png",
    .least_operands = 1,
    .most_operands = 2,
    .options = options,
    .run = run};
