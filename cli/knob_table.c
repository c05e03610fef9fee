#include "knob_table.h"

#include "inputs.h"
#include "outputs.h"
#include "team/team.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LIST_SIZE = ROOM * (sizeof(assignment){0}.name + 1) };

static void list_names(const knob_names *knobs, char *list)
{
    *list = '\0';
    for (int k = 0; k < knobs->count; k++)
        snprintf(list + strlen(list), LIST_SIZE - strlen(list), " %s", knobs->names[k]);
}

/* A table's header comes in lower case, and holds no points. */
static bool is_spelt_like(const char *name, const char *given)
{
    for (; *name && *given; name++, given++)
        if (strncasecmp(name, given, 1) != 0 && !(*name == '.' && *given == '_'))
            return false;
    return *name == *given;
}

static int look_up(const knob_names *knobs, const char *name)
{
    int alike = 0, found = -1;
    for (int k = 0; k < knobs->count; k++)
        if (strcmp(name, knobs->names[k]) == 0)
            return k;
    for (int k = 0; k < knobs->count; k++)
        if (is_spelt_like(knobs->names[k], name))
            alike++, found = k;
    char *end = NULL;
    const long number = strtol(name, &end, 10);
    return alike == 1                                       ? found
           : !*end && number >= 1 && number <= knobs->count ? (int)number - 1
                                                            : -1;
}

int find_knob(const knob_names *knobs, const char *name, const char *where)
{
    const int knob = look_up(knobs, name);
    char list[LIST_SIZE];
    list_names(knobs, list);
    if (knob < 0)
        die(FAILED, "%s: there is no knob '%s'; the knobs are%s", where, name, list);
    return knob;
}

static void name_columns(const polymap_reader *reader, const char *path, int first,
                         const knob_names *knobs, knob_table *table)
{
    const int columns = polymap_reader_width(reader);
    const bool is_named = *polymap_reader_name(reader, first);
    if (columns <= first || columns - first > knobs->count ||
        (!is_named && columns - first < knobs->count))
        die(FAILED,
            "%s: expected %sa column for each knob (%d), or a header that names some, but there "
            "are %d columns",
            path, first ? "the turns and " : "", knobs->count, columns);
    table->columns = (size_t)columns;
    table->knobs[0] = -1;
    for (int i = first; i < columns; i++) {
        const char *name = polymap_reader_name(reader, i);
        const bool is_by_place = !is_named || (knobs->count == 1 && strcmp(name, "value") == 0);
        table->knobs[i] = is_by_place ? i - first : find_knob(knobs, name, path);
        for (int j = first; j < i; j++)
            if (table->knobs[j] == table->knobs[i])
                die(FAILED, "%s: the knob %s has two columns", path, name);
    }
}

knob_table read_knob_table(option which, const knob_names *knobs)
{
    const char *path = text_of(which);
    knob_table table = {0};
    if (!path)
        return table;
    double *values = NULL;
    if (team_rank() == 0) {
        polymap_reader *reader =
            open_table(path, POLYMAP_TABLE_NUMBERS, POLYMAP_VARIABLES_CANONICAL);
        name_columns(reader, path, which == RAMP, knobs, &table);
        values = read_rows(reader, &table.rows);
        polymap_reader_free(reader);
        for (size_t i = 0; i < table.rows * table.columns; i++)
            if (!isfinite(values[i]))
                die(FAILED, "%s, row %zu: a value is NaN or infinite", path, i / table.columns + 1);
        if (table.rows == 0)
            die(FAILED, "%s: the table has no rows", path);
    }
    team_broadcast(&table, sizeof table);
    table.values = resize(values, table.rows * table.columns, sizeof *values);
    team_broadcast(table.values, table.rows * table.columns * sizeof *values);
    return table;
}

static knob_names add_knobs(assignment *ranges)
{
    knob_names knobs = {0};
    const char *rest = text_of(KNOB);
    if (!rest != !text_of(SETTINGS))
        misuse("--knob and --settings go together");
    /* The library refuses more knobs than there is room for. */
    for (assignment *next = ranges; next_assignment(KNOB, &rest, 2, next); next++) {
        check_usage(polymap_options_add_knob(context, library_options(), next->name,
                                             next->values[0], next->values[1]));
        knobs.names[knobs.count++] = next->name;
    }
    return knobs;
}

double *add_settings(double *rows, size_t count, size_t width)
{
    assignment ranges[ROOM];
    const knob_names knobs = add_knobs(ranges);
    const knob_table table = read_knob_table(SETTINGS, &knobs);
    if (table.columns == 0)
        return rows;
    if (table.rows != count || table.columns != (size_t)knobs.count)
        die(FAILED, "%s: expected %d knobs for each of %zu pairs, found %zu for each of %zu",
            text_of(SETTINGS), knobs.count, count, table.columns, table.rows);
    rows = resize(rows, count, (width + table.columns) * sizeof *rows);
    for (size_t i = count; i-- > 0;) {
        double *row =
            memmove(rows + i * (width + table.columns), rows + i * width, width * sizeof *rows);
        for (size_t j = 0; j < table.columns; j++)
            row[width + (size_t)table.knobs[j]] = table.values[i * table.columns + j];
    }
    free(table.values);
    return rows;
}

/* A host must set its magnets anew for each setting, so runs of points share one. */
void write_sampled_settings(size_t count)
{
    assignment ranges[ROOM];
    const knob_names knobs = add_knobs(ranges);
    const size_t width = (size_t)knobs.count, even = width + width % 2;
    if (width == 0)
        return;
    double centres[ROOM] = {0}, half_widths[ROOM] = {0};
    for (size_t k = 0; k < even; k++) {
        const double *range = ranges[k % width].values;
        centres[k] = (range[0] + range[1]) / 2;
        half_widths[k] = (range[1] - range[0]) / 2;
    }
    const size_t terms_of_a_cubic = (width + 1) * (width + 2) * (width + 3) / 6;
    const size_t distinct = 8 * terms_of_a_cubic < count ? 8 * terms_of_a_cubic : count;
    double *settings = resize(NULL, distinct, even * sizeof *settings);
    check(polymap_sample_box(context, (int)even, half_widths, centres, library_options(), settings,
                             distinct));
    double *rows = resize(NULL, count, width * sizeof *rows);
    for (size_t i = 0; i < count; i++)
        memcpy(rows + i * width, settings + i * distinct / count * even, width * sizeof *rows);
    char names[LIST_SIZE];
    list_names(&knobs, names);
    for (char *point = strchr(names, '.'); point; point = strchr(point, '.'))
        *point = '_';
    write_table(open_output(text_of(SETTINGS)), text_of(SETTINGS), names, rows, count);
    free(rows);
    free(settings);
}
