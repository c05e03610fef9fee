#include "commands/commands.h"
#include "doubt.h"
#include "effects.h"
#include "inputs.h"
#include "outputs.h"
#include "plot/plot.h"
#include "report.h"
#include "rows.h"
#include "run/losses.h"
#include "run/moments.h"
#include "run/run.h"
#include "team/team.h"

#include <stdlib.h>

typedef struct {
    polymap_reader *reader;
    int dimension; /* of the map */
    int64_t most_turns;
} particle_table;

static size_t read_particles(void *user, double *rows, size_t capacity)
{
    particle_table *table = user;
    size_t count = 0;
    check(polymap_reader_read(context, table->reader, rows, capacity, &count));
    note_unused_coordinates(rows, count, ROW, table->dimension);
    for (size_t i = 0; i < count; i++)
        if ((int64_t)rows[i * ROW + span] > table->most_turns)
            table->most_turns = (int64_t)rows[i * ROW + span];
    return count;
}

/* Where the rows of one table go. The file, the list and the picture may each be absent. */
typedef struct {
    option path;
    size_t columns;
    polymap_output *output;
    polymap_writer *writer;
    json_t *list;
    picture *drawing;
} destination;

static void deliver_rows(void *user, double *rows, size_t first, size_t count)
{
    const destination *to = user;
    if (to->writer)
        check(polymap_writer_write(context, to->writer, rows, count));
    for (size_t i = 0; to->list && i < count; i++)
        json_array_append_new(to->list, number_list(rows + i * to->columns, to->columns));
    if (to->drawing)
        add_to_picture(to->drawing, rows, first, count);
}

static void deliver_ends(void *user, double *rows, size_t first, size_t count)
{
    count_no_turns_for_the_lost(rows, count);
    deliver_rows(user, rows, first, count);
}

/* With --json, the report takes the place of standard output. */
static destination open_destination(option path, size_t columns, const char *replaceable)
{
    destination to = {.path = path, .columns = columns};
    if (team_rank() != 0 || (path != OUTPUT && !text_of(path)))
        return to;
    const bool in_report = text_of(JSON) && path != HISTORY;
    if (!(in_report && is_standard(text_of(path))))
        to.output = open_output_over(text_of(path), replaceable);
    if (in_report && (path != OUTPUT || !to.output))
        to.list = json_array();
    return to;
}

static void begin_table(destination *to, const char *names, size_t rows)
{
    if (to->output)
        check(polymap_writer_open(context, to->output, text_of(to->path) ? text_of(to->path) : "",
                                  names, rows, &to->writer));
}

static void end_table(const destination *to)
{
    polymap_writer_free(to->writer);
    if (to->output)
        commit_output(to->output);
}

static void load_particles(const polymap_map *map, beam *particles)
{
    particle_table table = {.dimension = polymap_map_dimension(map)};
    if (team_rank() == 0) {
        table.reader = open_table(operands[1], POLYMAP_TABLE_BEAM, polymap_map_variables(map));
        require_dimension(table.reader, operands[1], polymap_map_dimension(map));
    }
    load_beam(particles, read_particles, &table);
    polymap_reader_free(table.reader);
    team_broadcast(&table.most_turns, sizeof table.most_turns);
    for (size_t i = 0; i < particles->own; i++)
        particles->completed[i] = particles->completed[i] < table.most_turns ? CAME_LOST : 0;
    note_lost_input(operands[1], (size_t)count_survivors(particles, CAME_LOST));
}

static history plan_records(void)
{
    history records = {.every =
                           integer_of(EVERY, text_of(HISTORY) || text_of(MOMENTS), 1, INT64_MAX),
                       .has_particles = text_of(HISTORY) || (text_of(EVERY) && !text_of(MOMENTS))};
    if (text_of(EVERY) && !text_of(HISTORY) && !text_of(MOMENTS) && !text_of(PLOT))
        misuse("--every needs --history or --plot, or --moments");
    return records;
}

typedef struct {
    destination ends, past, moments, losses;
    picture drawing;
} results;

static void open_results(results *to, const history *records, polymap_variables variables)
{
    /* The particles may give way to their images, unless a resumed run would need them. */
    to->ends = open_destination(OUTPUT, ROW, text_of(CHECKPOINT) ? NULL : operands[1]);
    to->past = open_destination(HISTORY, HISTORY_ROW, NULL);
    to->moments = open_destination(MOMENTS, MOMENT_ROW, NULL);
    to->losses = open_destination(LOSSES, LOSS_ROW, NULL);
    destination *drawn = records->has_particles ? &to->past
                         : records->moments_of  ? &to->moments
                                                : &to->ends;
    to->drawing = begin_picture(text_of(PLOT),
                                drawn == &to->past ? column_names("turn particle", variables, "")
                                : drawn == &to->moments ? moment_names(variables)
                                                        : column_names("", variables, "turns"),
                                variables);
    drawn->drawing = &to->drawing;
}

static void deliver_records(results *to, const history *records, int64_t turns,
                            polymap_variables variables)
{
    begin_table(&to->past, column_names("turn particle", variables, ""),
                (size_t)particle_rows(records, turns));
    begin_table(&to->moments, moment_names(variables), (size_t)(turns / records->every + 1));
    replay_history(records, deliver_rows, &to->past, &to->moments);
}

static void report_run(const results *to, size_t particles, int64_t turns, size_t lost,
                       const doubt *judged)
{
    json_t *report = json_object();
    report_count(report, "particles", (int64_t)particles);
    report_count(report, "turns", turns);
    report_count(report, "survived", (int64_t)(particles - lost));
    report_count(report, "lost", (int64_t)lost);
    report_doubt(report, judged);
    json_object_set_new(report, "rows", to->ends.list ? to->ends.list : json_null());
    if (to->moments.list)
        json_object_set_new(report, "moments", to->moments.list);
    if (to->losses.list)
        json_object_set_new(report, "losses", to->losses.list);
    print_report(report);
}

static void run(void)
{
    const int64_t turns = integer_of(TURNS, 1, 0, INT64_MAX);
    history records = plan_records();
    library_options();
    polymap_map *map = load_ring(operands[0]);
    records.moments_of = text_of(MOMENTS) ? map : NULL;
    const polymap_variables variables = polymap_map_variables(map);
    results to;
    open_results(&to, &records, variables);
    beam particles = {0};
    load_particles(map, &particles);
    bool *came_lost = text_of(LOSSES) ? mark_lost_input(&particles) : NULL;
    doubt judged = begin_beam_doubt(map, &particles);
    run_beam(map, &particles, turns, &records);
    end_beam_doubt(&judged, &particles, turns);

    const size_t lost = particles.total - (size_t)count_survivors(&particles, turns);
    begin_table(&to.ends, column_names("", variables, "turns"), particles.total);
    visit_beam(&particles, deliver_ends, &to.ends);
    begin_table(&to.losses, LOSS_NAMES, lost);
    if (text_of(LOSSES))
        list_losses(map, &particles, turns, came_lost, deliver_rows, &to.losses);
    if (records.spool)
        deliver_records(&to, &records, turns, variables);
    end_table(&to.past);
    end_table(&to.moments);
    end_table(&to.losses);
    end_table(&to.ends);
    if (team_rank() == 0 && text_of(JSON))
        report_run(&to, particles.total, turns, lost, &judged);
    else if (lost > 0)
        say("%zu of %zu particles were lost", lost, particles.total);
    draw_picture(&to.drawing);
    free(came_lost);
    free_beam(&particles);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT,  RUNNING_OPTIONS, BACKWARD, EVERY,
                                 HISTORY, MOMENTS,         LOSSES,   PLOT,
                                 PLANE,   TITLE,           JSON,     NO_OPTION};

const command track_command = {
    .name = "track",
    .usage = "RING.pmap PARTICLES [OPTIONS]",
    .summary = "Track particles, for one turn by default",
    .details = "PARTICLES has six absolute coordinates a row, or as many as a larger map. The "
               "result has a row for each, in "
               "the same sequence: the coordinates, and the turns that it completed. A lost "
               "particle keeps its last coordinates inside the aperture. An output that ends in "
               ".npy, .csv or .tfs gets that format.",
    .example = "ring.pmap start.txt --turns 1e6 -o end.txt",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .run = run};
