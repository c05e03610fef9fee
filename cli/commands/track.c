#include "commands/commands.h"
#include "doubt.h"
#include "inputs.h"
#include "maps.h"
#include "outputs.h"
#include "plot/plot.h"
#include "report.h"
#include "rows.h"
#include "run/run.h"
#include "team/team.h"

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
        if ((int64_t)rows[i * ROW + DIM] > table->most_turns)
            table->most_turns = (int64_t)rows[i * ROW + DIM];
    return count;
}

/* Where the rows of one table go. Any of the three may be absent. */
typedef struct {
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
        json_array_append_new(to->list, number_list(rows + i * ROW, ROW));
    if (to->drawing)
        add_to_picture(to->drawing, rows, first, count);
}

static void deliver_ends(void *user, double *rows, size_t first, size_t count)
{
    count_no_turns_for_the_lost(rows, count);
    deliver_rows(user, rows, first, count);
}

static polymap_writer *begin_table(polymap_output *output, option path, const char *names,
                                   size_t rows)
{
    polymap_writer *writer = NULL;
    if (output)
        check(polymap_writer_open(context, output, text_of(path) ? text_of(path) : "", names, rows,
                                  &writer));
    return writer;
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

static void run(void)
{
    const int64_t turns = integer_of(TURNS, 1, 0, INT64_MAX);
    history records = {.every = integer_of(EVERY, text_of(HISTORY) != NULL, 1, INT64_MAX)};
    if (text_of(EVERY) && !text_of(HISTORY) && !text_of(PLOT))
        misuse("--every needs --history or --plot");
    library_options();
    polymap_map *map = load_map(operands[0]);
    const polymap_variables variables = polymap_map_variables(map);
    const bool first = team_rank() == 0;
    const bool rows_in_report = text_of(JSON) && is_standard(text_of(OUTPUT));
    /* The particles may give way to their images, unless a resumed run would need them. */
    const char *replaceable = text_of(CHECKPOINT) ? NULL : operands[1];
    polymap_output *output =
        first && !rows_in_report ? open_output_over(text_of(OUTPUT), replaceable) : NULL;
    polymap_output *log = first && text_of(HISTORY) ? open_output(text_of(HISTORY)) : NULL;
    picture drawing = begin_picture(text_of(PLOT),
                                    records.every ? column_names("turn particle", variables, "")
                                                  : column_names("", variables, "turns"),
                                    variables);
    beam particles = {0};
    load_particles(map, &particles);
    doubt judged = begin_beam_doubt(map, &particles);
    run_beam(map, &particles, turns, &records);
    end_beam_doubt(&judged, &particles, turns);

    destination ends = {
        begin_table(output, OUTPUT, column_names("", variables, "turns"), particles.total),
        rows_in_report ? json_array() : NULL, records.every ? NULL : &drawing};
    visit_beam(&particles, deliver_ends, &ends);
    const int64_t survivors = count_survivors(&particles, turns);
    destination past = {begin_table(log, HISTORY, column_names("turn particle", variables, ""),
                                    (size_t)records.rows),
                        NULL, &drawing};
    if (records.spool)
        replay_history(&records, deliver_rows, &past);
    if (log)
        commit_output(log);
    if (output)
        commit_output(output);
    if (first && text_of(JSON)) {
        json_t *report = json_object();
        report_count(report, "particles", (int64_t)particles.total);
        report_count(report, "turns", turns);
        report_count(report, "survived", survivors);
        report_count(report, "lost", (int64_t)particles.total - survivors);
        report_doubt(report, &judged);
        json_object_set_new(report, "rows", ends.list ? ends.list : json_null());
        print_report(report);
    } else if ((size_t)survivors < particles.total) {
        say("%zu of %zu particles were lost", particles.total - (size_t)survivors, particles.total);
    }
    draw_picture(&drawing);
    polymap_writer_free(ends.writer);
    polymap_writer_free(past.writer);
    free_beam(&particles);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT, RUNNING_OPTIONS, BACKWARD, EVERY, HISTORY,
                                 PLOT,   PLANE,           TITLE,    JSON,  NO_OPTION};

const command track_command = {
    .name = "track",
    .usage = "RING.pmap PARTICLES [OPTIONS]",
    .summary = "Track particles, for one turn by default",
    .details = "PARTICLES has six absolute coordinates a row. The result has a row for each, in "
               "the same sequence: six coordinates, and the turns that it completed. A lost "
               "particle keeps its last coordinates inside the aperture. An output that ends in "
               ".npy, .csv or .tfs gets that format.",
    .example = "ring.pmap start.txt --turns 1e6 -o end.txt",
    .least_operands = 2,
    .most_operands = 2,
    .options = options,
    .run = run};
