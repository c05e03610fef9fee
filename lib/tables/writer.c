#include "base/printer.h"
#include "base/words.h"
#include "tables/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { TEXT, CSV, TFS, NPY } table_format;

struct polymap_writer {
    table_format format;
    size_t columns, rows_left;
    pm_printer printer;
};

static table_format format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    const pm_field ending = {dot, dot ? strlen(dot) : 0};
    return pm_field_is(ending, ".csv")   ? CSV
           : pm_field_is(ending, ".tfs") ? TFS
           : pm_field_is(ending, ".npy") ? NPY
                                         : TEXT;
}

static void print_header(polymap_writer *writer, const pm_field *names)
{
    pm_printer *printer = &writer->printer;
    if (writer->format == NPY) {
        /* The data start at a multiple of 64 bytes. */
        enum { LENGTH = 128 - 10 };
        char text[LENGTH];
        pm_format(text, sizeof text,
                  "{'descr': '<f8', 'fortran_order': False, 'shape': (%zu, %zu), }",
                  writer->rows_left, writer->columns);
        pm_print(printer, "%s%c%c%c%c%-*s\n", PM_NPY_MAGIC, 1, 0, LENGTH, 0, LENGTH - 1, text);
        return;
    }
    pm_print(printer, "%s",
             writer->format == TFS    ? "@ NAME %07s \"POLYMAP\"\n@ TYPE %04s \"USER\"\n*"
             : writer->format == TEXT ? "#"
                                      : "");
    for (size_t k = 0; k < writer->columns; k++) {
        pm_print(printer, "%s", writer->format != CSV ? " " : k > 0 ? "," : "");
        for (size_t i = 0; i < names[k].length; i++) {
            const char c = names[k].start[i];
            pm_print(printer, "%c",
                     writer->format == TFS && pm_is_letter(c) ? pm_lower(c) - 'a' + 'A' : c);
        }
    }
    for (size_t k = 0; writer->format == TFS && k < writer->columns; k++)
        pm_print(printer, "%s %%le", k == 0 ? "\n$" : "");
    pm_print(printer, "\n");
}

polymap_status polymap_writer_open(polymap_context *context, polymap_output *output,
                                   const char *path, const char *names, size_t rows,
                                   polymap_writer **writer)
{
    pm_begin(context);
    PM_REQUIRE(context, output);
    PM_REQUIRE(context, path);
    PM_REQUIRE(context, names);
    PM_REQUIRE(context, writer);
    pm_field fields[POLYMAP_MAX_COLUMNS];
    const int columns = pm_split_fields(names, ' ', fields, POLYMAP_MAX_COLUMNS);
    bool plain = columns >= 1 && columns <= POLYMAP_MAX_COLUMNS;
    for (const char *c = names; *c; c++)
        plain = plain && (pm_is_letter(*c) || pm_is_digit(*c) || *c == '_' || *c == ' ');
    if (!plain)
        return pm_fail(context, POLYMAP_EINVAL,
                       "a table needs 1 to %d names, of letters, digits and underscores",
                       POLYMAP_MAX_COLUMNS);
    polymap_writer *made = calloc(1, sizeof *made);
    if (!made)
        return pm_out_of_memory(context);
    made->format = format_of(path);
    made->columns = (size_t)columns;
    made->rows_left = rows;
    made->printer.context = context;
    made->printer.output = output;
    print_header(made, fields);
    const polymap_status status = pm_flush(&made->printer);
    if (status == POLYMAP_OK)
        *writer = made;
    else
        free(made);
    return status;
}

static void print_number(polymap_writer *writer, double value, bool ends_row)
{
    pm_printer *printer = &writer->printer;
    if (writer->format != NPY) {
        /* The sign of a NaN differs between processors. */
        pm_print(printer, "%.17g%c", isnan(value) ? NAN : value,
                 ends_row                ? '\n'
                 : writer->format == CSV ? ','
                                         : ' ');
        return;
    }
    uint64_t word = 0;
    memcpy(&word, &value, sizeof word);
    if (printer->used + sizeof word > sizeof printer->buffer)
        (void)pm_flush(printer);
    pm_put_word(word, (unsigned char *)printer->buffer + printer->used);
    printer->used += sizeof word;
}

polymap_status polymap_writer_write(polymap_context *context, polymap_writer *writer,
                                    const double *rows, size_t count)
{
    pm_begin(context);
    PM_REQUIRE(context, writer);
    if (count > 0)
        PM_REQUIRE(context, rows);
    if (count > writer->rows_left)
        return pm_fail(context, POLYMAP_EINVAL, "the table has room for %zu more rows, not %zu",
                       writer->rows_left, count);
    pm_call call = pm_enter(context);
    writer->printer.context = context;
    writer->printer.status = POLYMAP_OK;
    writer->rows_left -= count;
    for (size_t i = 0; i < count * writer->columns && writer->printer.status == POLYMAP_OK; i++)
        print_number(writer, rows[i], (i + 1) % writer->columns == 0);
    return pm_leave(&call, pm_flush(&writer->printer));
}

void polymap_writer_free(polymap_writer *writer)
{
    free(writer);
}
