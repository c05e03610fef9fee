#include "tables/reader.h"

#include "base/checks.h"
#include "base/input.h"
#include "tables/attributes.h"

#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

static polymap_status begin(polymap_context *context, const char *name, polymap_table_kind kind,
                            polymap_variables variables, polymap_reader **made)
{
    PM_REQUIRE(context, name);
    PM_TRY(pm_check_range(context, "the kind of table", kind, 0, POLYMAP_TABLE_BEAM));
    PM_TRY(pm_check_variables(context, variables));
    pm_arena arena = {0};
    polymap_reader *reader = *made = pm_arena_alloc(&arena, 1, sizeof *reader);
    if (!reader)
        return pm_out_of_memory(context);
    reader->arena = arena;
    pm_format(reader->name, sizeof reader->name, "%s", name);
    reader->stream = (pm_stream){.name = reader->name, .file = -1};
    reader->kind = kind;
    reader->variables = variables;
    reader->dimension = PM_RING_DIMENSION;
    reader->dimension_limit =
        variables == POLYMAP_VARIABLES_CANONICAL ? pm_dimension_limit(context) : PM_RING_DIMENSION;
    return POLYMAP_OK;
}

static polymap_status read_header(polymap_context *context, polymap_reader *reader)
{
    const size_t magic = sizeof PM_NPY_MAGIC - 1;
    PM_TRY(pm_stream_fill(context, &reader->stream, magic));
    reader->is_array =
        reader->stream.size >= magic && memcmp(reader->stream.bytes, PM_NPY_MAGIC, magic) == 0;
    PM_TRY(reader->is_array ? pm_npy_open(context, reader) : pm_text_open(context, reader));
    pm_find_attributes(reader);
    return POLYMAP_OK;
}

static polymap_status finish(pm_call *call, polymap_status status, polymap_reader *made,
                             polymap_reader **reader)
{
    if (status == POLYMAP_OK)
        status = read_header(call->context, made);
    if (status == POLYMAP_OK)
        *reader = made;
    else
        polymap_reader_free(made);
    return pm_leave(call, status);
}

polymap_status polymap_reader_open(polymap_context *context, const char *path,
                                   polymap_table_kind kind, polymap_variables variables,
                                   polymap_reader **reader)
{
    pm_begin(context);
    PM_REQUIRE(context, reader);
    polymap_reader *made = NULL;
    PM_TRY(begin(context, path, kind, variables, &made));
    pm_call call = pm_enter(context);
    made->stream.file = open(path, O_RDONLY | O_CLOEXEC);
    return finish(&call, made->stream.file < 0 ? pm_fail_io(context, "open", path) : POLYMAP_OK,
                  made, reader);
}

polymap_status polymap_reader_parse(polymap_context *context, const void *bytes, size_t size,
                                    const char *name, polymap_table_kind kind,
                                    polymap_variables variables, polymap_reader **reader)
{
    pm_begin(context);
    PM_REQUIRE(context, bytes);
    PM_REQUIRE(context, reader);
    polymap_reader *made = NULL;
    PM_TRY(begin(context, name, kind, variables, &made));
    pm_call call = pm_enter(context);
    void *copy = pm_arena_alloc(&made->arena, size, 1);
    made->stream.bytes = copy ? memcpy(copy, bytes, size) : NULL;
    made->stream.size = size;
    return finish(&call, copy ? POLYMAP_OK : pm_out_of_memory(context), made, reader);
}

void polymap_reader_free(polymap_reader *reader)
{
    if (!reader)
        return;
    if (reader->stream.file >= 0)
        close(reader->stream.file);
    pm_stream_release(&reader->stream);
    pm_arena_release(&reader->arena);
}

int polymap_reader_width(const polymap_reader *reader)
{
    if (!reader)
        return 0;
    return reader->kind == POLYMAP_TABLE_NUMBERS
               ? reader->columns
               : pm_coordinates_in_row(reader) + (reader->kind == POLYMAP_TABLE_BEAM);
}

int polymap_reader_dimension(const polymap_reader *reader)
{
    return reader ? reader->dimension : 0;
}

const char *polymap_reader_name(const polymap_reader *reader, int column)
{
    return reader && reader->kind == POLYMAP_TABLE_NUMBERS && column >= 0 &&
                   column < reader->columns
               ? reader->names[column]
               : "";
}

static polymap_status copy_particle(polymap_context *context, polymap_reader *reader, double *row)
{
    double turns = 0;
    PM_TRY(pm_judge_attributes(context, reader, &turns));
    for (int k = 0; k < pm_coordinates_in_row(reader); k++)
        row[k] = k >= pm_span(reader) && turns < 0 ? NAN
                 : reader->sources[k] < 0          ? 0
                                                   : reader->values[reader->sources[k]];
    if (reader->kind == POLYMAP_TABLE_BEAM)
        row[pm_span(reader)] = turns;
    return POLYMAP_OK;
}

static polymap_status read_rows(polymap_context *context, polymap_reader *reader, double *rows,
                                size_t capacity, size_t *count)
{
    PM_REQUIRE(context, reader);
    PM_REQUIRE(context, rows);
    PM_REQUIRE(context, count);
    const int width = polymap_reader_width(reader);
    size_t done = 0;
    for (bool found = true; done < capacity; done++) {
        PM_TRY(reader->is_array ? pm_npy_row(context, reader, &found)
                                : pm_text_row(context, reader, &found));
        if (!found)
            break;
        const double turns = reader->values[pm_span(reader)];
        if (reader->last_is_turns && !(turns >= 0 && turns == floor(turns)))
            return pm_fail(context, POLYMAP_EAMBIGUOUS,
                           "%s, %s %zu: there are %s columns, and the last is not a count of "
                           "turns; name the columns in a header, or keep %s",
                           reader->name, reader->is_array ? "row" : "line",
                           reader->is_array ? reader->array.next_row : reader->stream.line_number,
                           pm_count_word(reader->columns), pm_count_word(reader->columns - 1));
        double *row = rows + done * (size_t)width;
        if (reader->kind == POLYMAP_TABLE_NUMBERS)
            memcpy(row, reader->values, (size_t)width * sizeof *row);
        else
            PM_TRY(copy_particle(context, reader, row));
    }
    *count = done;
    return POLYMAP_OK;
}

polymap_status polymap_reader_read(polymap_context *context, polymap_reader *reader, double *rows,
                                   size_t capacity, size_t *count)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, read_rows(context, reader, rows, capacity, count));
}
