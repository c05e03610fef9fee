#include "inputs.h"

#include "rows.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "/dev/stdin" : path;
}

static const char *claim_input(const char *path)
{
    static bool input_taken;
    const bool standard = strcmp(path, "-") == 0;
    if (standard && input_taken)
        die(FAILED, "only one file can come from standard input");
    input_taken = input_taken || standard;
    return input_name(path);
}

file_contents read_file(const char *path)
{
    enum { MOST_BYTES = 1 << 27 };
    file_contents contents = {NULL, 0, claim_input(path)};
    FILE *file = fopen(contents.name, "rb");
    if (!file)
        die(FAILED, "cannot open '%s': %s", path, strerror(errno));
    /* One byte past the library's limit is enough for it to refuse the file. */
    for (size_t capacity = 1 << 16; !feof(file) && contents.size <= MOST_BYTES; capacity *= 2) {
        contents.bytes = resize(contents.bytes, capacity + 1, 1);
        contents.size +=
            fread(contents.bytes + contents.size, 1, capacity + 1 - contents.size, file);
        if (ferror(file))
            die(FAILED, "cannot read '%s': %s", path, strerror(errno));
    }
    fclose(file);
    return contents;
}

polymap_reader *open_table(const char *path, polymap_table_kind kind, polymap_variables variables)
{
    polymap_reader *reader = NULL;
    check(polymap_context_set_dimension_limit(context, (int)span));
    check(polymap_reader_open(context, claim_input(path), kind, variables, &reader));
    check(polymap_context_set_dimension_limit(context, ROOM));
    return reader;
}

double *read_rows(polymap_reader *reader, size_t *count)
{
    const size_t width = (size_t)polymap_reader_width(reader);
    double *rows = NULL;
    *count = 0;
    for (size_t capacity = 1024, room = 0, got = 0; got == room; capacity *= 2) {
        rows = resize(rows, capacity * width, sizeof *rows);
        room = capacity - *count;
        check(polymap_reader_read(context, reader, rows + *count * width, room, &got));
        *count += got;
    }
    return rows;
}

void require_dimension(const polymap_reader *reader, const char *path, int dimension)
{
    if (polymap_reader_dimension(reader) < dimension)
        die(FAILED, "%s: expected %d coordinates for each particle, as the map has, found %d", path,
            dimension, polymap_reader_dimension(reader));
}

void note_lost_input(const char *path, size_t count)
{
    if (count > 0)
        say("note: %s: %zu particles are lost already, by their state or their turns, and stay "
            "lost",
            path, count);
}

void note_unused_coordinates(const double *rows, size_t count, size_t width, int dimension)
{
    static bool noted;
    for (size_t i = 0; !noted && i < count; i++)
        for (size_t k = (size_t)dimension; !noted && k < span; k++)
            if (fabs(rows[i * width + k]) > 0) {
                say("note: the map has only %d variables, so the particles' other coordinates have "
                    "no effect",
                    dimension);
                noted = true;
            }
}
