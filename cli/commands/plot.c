#include "plot/plot.h"

#include "commands/commands.h"
#include "inputs.h"
#include "rows.h"

#include <stdio.h>
#include <string.h>

enum { MOST_COLUMNS = 64, BATCH = 256 };

static bool names_all(const polymap_reader *reader, polymap_variables variables)
{
    int found = 0;
    for (int i = 0; i < SIX * polymap_reader_width(reader); i++)
        found += strcmp(polymap_reader_name(reader, i / SIX),
                        polymap_variables_coordinate(variables, i % SIX)) == 0;
    return found == SIX;
}

static void run(void)
{
    const char *path = required_text(OUTPUT);
    polymap_reader *reader =
        open_table(operands[0], POLYMAP_TABLE_NUMBERS, POLYMAP_VARIABLES_CANONICAL);
    const int width = polymap_reader_width(reader);
    if (width == 0 || width > MOST_COLUMNS)
        die(FAILED, "%s: expected rows of 1 to %d columns to draw", operands[0], MOST_COLUMNS);
    polymap_variables variables = variables_of(VARIABLES);
    for (int i = POLYMAP_VARIABLES_PYAT; i >= 0 && !text_of(VARIABLES); i--)
        variables = names_all(reader, (polymap_variables)i) ? (polymap_variables)i : variables;
    char names[32 * MOST_COLUMNS] = "";
    for (int i = 0; i < width; i++) {
        const char *name = polymap_reader_name(reader, i);
        snprintf(names + strlen(names), sizeof names - strlen(names), " %.30s", *name ? name : "_");
    }
    /* An array has no names: it is particles, the result of track, or a history. */
    if (!*polymap_reader_name(reader, 0) && width >= SIX && width <= SIX + 2)
        snprintf(names, sizeof names, "%s",
                 column_names(width == SIX + 2 ? "turn particle" : "", variables,
                              width == SIX + 1 ? "turns" : ""));
    picture drawing = begin_picture(path, names, variables);
    static double rows[BATCH * MOST_COLUMNS];
    for (size_t count = BATCH; count == BATCH;) {
        check(polymap_reader_read(context, reader, rows, BATCH, &count));
        add_to_picture(&drawing, rows, 0, count);
    }
    polymap_reader_free(reader);
    draw_picture(&drawing);
}

static const option options[] = {OUTPUT, PLANE, TITLE, VARIABLES, NO_OPTION};

const command plot_command = {
    .name = "plot",
    .usage = "TABLE -o PICTURE [OPTIONS]",
    .summary = "Draw a table of another command, with gnuplot",
    .details = "The names of the columns decide the picture: a phase portrait from particles or a "
               "history, survival against amplitude, aperture against turns or energy, a momentum "
               "aperture, moments, losses, a frequency map, or "
               "error against amplitude. PICTURE ends in .png, .svg or .pdf. Of a very long table, "
               "a fair sample of 100000 rows is drawn.",
    .example = "history.txt --plane y -o portrait.png",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
