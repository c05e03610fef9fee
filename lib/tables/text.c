/* Tables as people save them: comments, titles and a header, then rows. */
#include "tables/reader.h"

#include <math.h>
#include <string.h>

enum { HEADINGS_KEPT = 8, MOST_HEADINGS = 100000, HEADING_SIZE = 1 << 15 };

/* What a spreadsheet leaves in a cell that failed. Taken for a comment, it would drop a row. */
static bool is_cell_error(const char *text)
{
    static const char *const errors[] = {"#n/a",  "#div/0!", "#value!", "#ref!",
                                         "#num!", "#name?",  "#null!"};
    for (size_t i = 0; *text == '#' && i < sizeof errors / sizeof *errors; i++)
        if (pm_take(&text, errors[i]))
            return true;
    return false;
}

static bool is_comment(const char *line)
{
    line = pm_skip_blanks(line);
    return *line && strchr("#!%@$*", *line) && !is_cell_error(line);
}

/* Below such a line, blanks alone part the columns, whatever the strings hold. */
static bool is_tfs_types(const char *line)
{
    return pm_take(&line, "$ %") && !strpbrk(line, ",;");
}

static int count_numbers(const pm_field *fields, int count)
{
    int numbers = 0;
    for (int i = 0; i < count && i < POLYMAP_MAX_COLUMNS; i++)
        numbers += pm_field_number(fields[i], &(double){0});
    return numbers;
}

static int numbers_between(const char *line, char separator, pm_field *fields)
{
    return count_numbers(fields, pm_split_fields(line, separator, fields, POLYMAP_MAX_COLUMNS));
}

static bool begins_with_two_numbers(pm_field cell)
{
    const char *rest = cell.start;
    double number = 0;
    return pm_take_number(&rest, &number) && rest < cell.start + cell.length && *rest == ' ' &&
           pm_take_number(&rest, &number);
}

/* Between tabs, a note may hold anything. But tabs may also join tables that have blanks. */
static bool has_cells_between_tabs(const char *line, pm_field *fields)
{
    const int count =
        strchr(line, '\t') ? pm_split_fields(line, '\t', fields, POLYMAP_MAX_COLUMNS) : 0;
    for (int i = 0; i < count && i < POLYMAP_MAX_COLUMNS; i++)
        if (begins_with_two_numbers(fields[i]))
            return false;
    return count_numbers(fields, count) >= 4;
}

/* The separator is the one that leaves the most numbers, since a note may hold any of the others.
 * In a tie, a comma is a decimal comma if the line has semicolons, or blanks that part it well. */
static char separator_of(const char *line, pm_field *fields)
{
    if (has_cells_between_tabs(line, fields) && numbers_between(line, ',', fields) < 4 &&
        numbers_between(line, ';', fields) < 4)
        return ' ';
    const int count = pm_split_fields(line, ' ', fields, POLYMAP_MAX_COLUMNS);
    const int by_blanks = count_numbers(fields, count);
    const int by_commas = strchr(line, ',') ? numbers_between(line, ',', fields) : -1;
    const int by_semicolons = strchr(line, ';') ? numbers_between(line, ';', fields) : -1;
    if (by_semicolons >= by_commas && by_semicolons >= by_blanks)
        return ';';
    const bool parted = count > 1 && by_blanks >= (count > 4 ? count - 2 : count);
    return by_commas < 0 || parted || (by_commas < 2 && by_blanks >= 4) ? ' ' : ',';
}

/* A # within a cell, as in "seed #1,0.001,...", begins no comment. */
static void cut_comment(const polymap_reader *reader, char *line)
{
    char *comment = strchr(line, '#');
    if (!comment || strchr(line, '"') || (reader->is_tfs && strchr(line, '\'')) ||
        is_cell_error(comment))
        return;
    const char *before = comment;
    while (before > line && (before[-1] == ' ' || before[-1] == '\t'))
        before--;
    while (before > line && !strchr(" \t,;", before[-1]))
        before--;
    const bool after_word = pm_is_letter(*before) && !pm_take_number(&before, &(double){0});
    const char *next_cell = strpbrk(comment, ",;");
    if (after_word && next_cell && pm_take_number(&(const char *){next_cell + 1}, &(double){0}))
        return;
    *comment = '\0';
}

static int split_row(polymap_reader *reader, const char *line)
{
    const bool by_tabs = reader->separator == ' ' && has_cells_between_tabs(line, reader->fields);
    const char separator = (char)(by_tabs ? '\t' : reader->separator);
    const int count = pm_split_fields(line, separator, reader->fields, POLYMAP_MAX_COLUMNS);
    /* Empty cells at the end count only where a header or the first row has something there. */
    reader->cells = count;
    for (const char *end = line + strlen(line);
         separator != ' ' && end > line && (end[-1] == separator || end[-1] == ' '); end--)
        if (end[-1] == separator && reader->cells < POLYMAP_MAX_COLUMNS)
            reader->fields[reader->cells++] = (pm_field){end, 0};
    return count;
}

static polymap_status check_unit(polymap_context *context, const polymap_reader *reader,
                                 pm_field unit)
{
    static const char *const scaled[] = {"mm", "mrad", "cm", "um", "urad"};
    while (unit.length > 0 && strchr("[(/", unit.start[0]))
        unit = (pm_field){unit.start + 1, unit.length - 1};
    while (unit.length > 0 && strchr("])", unit.start[unit.length - 1]))
        unit.length--;
    for (size_t i = polymap_variables_metre(reader->variables) == 1 ? 0 : 2;
         i < sizeof scaled / sizeof *scaled; i++)
        if (reader->kind != POLYMAP_TABLE_NUMBERS && pm_field_is(unit, scaled[i]))
            return pm_fail(
                context, POLYMAP_EAMBIGUOUS,
                "%s: the header gives %s, but the map takes %s and %s; convert the particles",
                reader->name, scaled[i], polymap_variables_unit(reader->variables, 0),
                polymap_variables_unit(reader->variables, 1));
    return POLYMAP_OK;
}

/* Sets the reader's names from a heading, without their units, and says how many there are. */
static polymap_status take_names(polymap_context *context, polymap_reader *reader, char *heading,
                                 int *count)
{
    const bool comment = is_comment(heading);
    heading += strspn(heading, " \t#!%*");
    const char separator = (char)(strchr(heading, reader->separator) ? reader->separator : ' ');
    for (char *c = heading; separator == ' ' && *c; c++)
        *c = (char)(*c == ',' ? ' ' : *c);
    const int fields = pm_split_fields(heading, separator, reader->fields, POLYMAP_MAX_COLUMNS);
    *count = 0;
    for (int i = 0; i < fields && i < POLYMAP_MAX_COLUMNS; i++) {
        const pm_field field = reader->fields[i];
        size_t length = 0;
        while (length < field.length && !strchr("[(/", field.start[length]))
            length++;
        const bool units_row = !comment && fields == reader->columns && length == field.length;
        PM_TRY(check_unit(context, reader,
                          units_row ? field
                                    : (pm_field){field.start + length, field.length - length}));
        while (length > 0 && field.start[length - 1] == ' ')
            length--;
        if (length == 0 && separator == ' ')
            continue;
        char *name = memset(reader->names[(*count)++], 0, PM_NAME_SIZE);
        for (size_t k = 0; k < length && k + 1 < PM_NAME_SIZE; k++)
            name[k] = (char)(field.start[k] == ' ' ? '_' : pm_lower(field.start[k]));
    }
    return POLYMAP_OK;
}

static bool names_transverse_coordinates(const polymap_reader *reader, int count)
{
    int found = 0;
    for (int k = 0; k < PM_TRANSVERSE; k++) {
        int column = 0;
        while (column < count &&
               !pm_column_is(reader, column,
                             polymap_variables_coordinate(POLYMAP_VARIABLES_CANONICAL, k)))
            column++;
        found += column < count;
    }
    return found == PM_TRANSVERSE;
}

static bool begins_with_coordinates(const polymap_reader *reader, int count)
{
    return count >= PM_TRANSVERSE && names_transverse_coordinates(reader, PM_TRANSVERSE);
}

static polymap_status try_heading(polymap_context *context, polymap_reader *reader, char *heading,
                                  bool *named)
{
    const bool comment = is_comment(heading);
    int count = 0;
    PM_TRY(take_names(context, reader, heading, &count));
    if (!comment && count > reader->columns && count <= reader->cells &&
        reader->kind != POLYMAP_TABLE_NUMBERS && names_transverse_coordinates(reader, count))
        reader->columns = count;
    if (reader->kind == POLYMAP_TABLE_NUMBERS) {
        *named = count == reader->columns;
        if (!*named)
            memset(reader->names, 0, sizeof reader->names);
        return POLYMAP_OK;
    }
    if (count == reader->columns) {
        const polymap_status status = pm_columns_by_name(context, reader, count, named);
        reader->named_columns = status == POLYMAP_OK && *named ? count : 0;
        /* Prose may happen to have a word for each column. */
        if (status == POLYMAP_OK || !comment || count <= PM_RING_DIMENSION ||
            (!begins_with_coordinates(reader, count) &&
             names_transverse_coordinates(reader, count)))
            return status;
    }
    /* Otherwise it names the first columns if it begins with all six coordinates. */
    const int wanted = pm_sides(reader) * PM_RING_DIMENSION;
    *named = false;
    if (count >= PM_RING_DIMENSION && reader->columns >= wanted &&
        (comment || count == PM_RING_DIMENSION) && (comment || reader->columns == wanted)) {
        const polymap_status status = pm_columns_by_name(context, reader, PM_RING_DIMENSION, named);
        if (status != POLYMAP_OK &&
            (count == PM_RING_DIMENSION || (begins_with_coordinates(reader, count) &&
                                            reader->variables != POLYMAP_VARIABLES_CANONICAL)))
            return status;
        *named = *named && status == POLYMAP_OK && reader->dimension == PM_RING_DIMENSION;
        if (*named && count > PM_RING_DIMENSION && reader->columns == PM_RING_DIMENSION + 1)
            reader->named_columns = reader->columns;
    }
    if (*named || comment || count > reader->columns + 1 || count + 1 < reader->columns)
        return POLYMAP_OK;
    PM_TRY(pm_columns_by_name(context, reader, count, named));
    if (*named)
        return pm_fail(context, POLYMAP_EAMBIGUOUS,
                       "%s, line %zu: the header has %d names, but the row has %d columns",
                       reader->name, reader->stream.line_number, count, reader->columns);
    return POLYMAP_OK;
}

static polymap_status choose_columns(polymap_context *context, polymap_reader *reader,
                                     char *headings, size_t count)
{
    const pm_field first = reader->fields[0];
    const bool may_be_numbered = strspn(first.start, "0123456789") == first.length;
    bool named = false;
    for (size_t back = 1; !named && back <= count && back <= HEADINGS_KEPT; back++)
        PM_TRY(try_heading(context, reader,
                           headings + (count - back) % HEADINGS_KEPT * HEADING_SIZE, &named));
    if (named)
        return POLYMAP_OK;
    PM_TRY(pm_columns_by_place(context, reader));
    if (reader->last_is_turns && may_be_numbered)
        return pm_fail(context, POLYMAP_EAMBIGUOUS,
                       "%s, line %zu: of %s columns, the first may be a number or the last a "
                       "count of turns; name the columns in a header",
                       reader->name, reader->stream.line_number, pm_count_word(reader->columns));
    return POLYMAP_OK;
}

polymap_status pm_text_open(polymap_context *context, polymap_reader *reader)
{
    char *headings = pm_arena_alloc(&reader->arena, HEADINGS_KEPT, HEADING_SIZE);
    if (!headings)
        return pm_out_of_memory(context);
    size_t count = 0;
    size_t first_text = 0; /* the line of the first that is neither a comment nor a header */
    char *line = NULL;
    while (reader->stream.line_number < MOST_HEADINGS) {
        PM_TRY(pm_stream_line(context, &reader->stream, &line));
        if (!line)
            break;
        const char start = *pm_skip_blanks(line);
        if (!is_comment(line)) {
            cut_comment(reader, line);
            reader->separator = (char)(reader->is_tfs ? ' ' : separator_of(line, reader->fields));
            reader->columns = split_row(reader, line);
            if (reader->columns > POLYMAP_MAX_COLUMNS)
                return pm_fail(context, POLYMAP_ELIMIT,
                               "%s, line %zu: there are more columns than the limit of %d",
                               reader->name, reader->stream.line_number, POLYMAP_MAX_COLUMNS);
            const int numbers = count_numbers(reader->fields, reader->columns);
            if (numbers >= 4 || (numbers >= 2 && numbers == reader->columns) ||
                (numbers > 0 && reader->kind == POLYMAP_TABLE_NUMBERS &&
                 pm_field_number(reader->fields[0], &(double){0}))) {
                reader->pending = line;
                return choose_columns(context, reader, headings, count);
            }
            if (reader->columns == 0)
                continue;
            if (reader->columns > 2 && numbers > 0 &&
                (numbers > 1 || pm_field_number(reader->fields[0], &(double){0})))
                pm_note(
                    context,
                    "%.200s: line %zu has too few numbers for a row, and is passed over as a title",
                    reader->name, reader->stream.line_number);
            if (!first_text && !pm_find(line, "px"))
                first_text = reader->stream.line_number;
        }
        reader->is_tfs = reader->is_tfs || is_tfs_types(line);
        if (start != '@' && start != '$')
            pm_format(headings + count++ % HEADINGS_KEPT * HEADING_SIZE, HEADING_SIZE, "%s", line);
    }
    reader->columns = 0;
    if (line || first_text)
        return pm_fail(context, POLYMAP_EFORMAT,
                       "%s, line %zu: expected a row of numbers here or further on, but found none",
                       reader->name, first_text ? first_text : reader->stream.line_number);
    return POLYMAP_OK;
}

static polymap_status take_value(polymap_context *context, polymap_reader *reader, int column)
{
    const pm_field field = reader->fields[column];
    if (pm_field_number(field, &reader->values[column]))
        return POLYMAP_OK;
    return pm_fail(context, POLYMAP_EFORMAT,
                   "%s, line %zu: expected a number in column %d, found '%.*s'", reader->name,
                   reader->stream.line_number, column + 1, (int)fmin((double)field.length, 40),
                   field.start);
}

polymap_status pm_text_row(polymap_context *context, polymap_reader *reader, bool *found)
{
    int count = 0;
    while (count == 0) {
        char *line = reader->pending;
        reader->pending = NULL;
        if (!line)
            PM_TRY(pm_stream_line(context, &reader->stream, &line));
        *found = line;
        if (!line)
            return POLYMAP_OK;
        if (is_comment(line))
            continue;
        cut_comment(reader, line);
        count = split_row(reader, line);
    }
    if (count > reader->columns || reader->cells < reader->columns)
        return pm_fail(context, POLYMAP_EFORMAT,
                       "%s, line %zu: expected %d columns, as in the first row, found %d",
                       reader->name, reader->stream.line_number, reader->columns, count);
    const bool all = reader->kind == POLYMAP_TABLE_NUMBERS || reader->last_is_turns;
    for (int k = 0; k < (all ? reader->columns : pm_coordinates_in_row(reader)); k++)
        if (all || reader->sources[k] >= 0)
            PM_TRY(take_value(context, reader, all ? k : reader->sources[k]));
    return POLYMAP_OK;
}
