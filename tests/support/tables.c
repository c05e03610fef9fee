#include "support/tables.h"

#include <stdio.h>

char *whole_file(const char *path, size_t *size)
{
    enum { MOST = 1 << 22 };
    FILE *file = fopen(path, "rb");
    char *bytes = calloc(MOST + 1, 1);
    ck_assert_msg(file && bytes, "cannot read %s", path);
    *size = fread(bytes, 1, MOST, file);
    fclose(file);
    return bytes;
}

double *whole_table(const char *path, size_t *count)
{
    enum { MOST = 20000 };
    polymap_reader *reader = NULL;
    OK(polymap_reader_open(ctx, path, POLYMAP_TABLE_NUMBERS, POLYMAP_VARIABLES_CANONICAL, &reader));
    double *rows = calloc(MOST * (size_t)polymap_reader_width(reader), sizeof *rows);
    OK(polymap_reader_read(ctx, reader, rows, MOST, count));
    polymap_reader_free(reader);
    return rows;
}
