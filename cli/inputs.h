/* The files that the command reads. The path - is standard input. */
#ifndef CLI_INPUTS_H
#define CLI_INPUTS_H

#include "support.h"

typedef struct {
    char *bytes;
    size_t size;
    const char *name;
} file_contents;

/* The path by which an input is opened. */
const char *input_name(const char *path);

file_contents read_file(const char *path);

/* A particle may have as many coordinates as the span. */
polymap_reader *open_table(const char *path, polymap_table_kind kind, polymap_variables variables);

/* All the rows that are left. The caller frees them. */
double *read_rows(polymap_reader *reader, size_t *count);

void require_dimension(const polymap_reader *reader, const char *path, int dimension);

void note_lost_input(const char *path, size_t count);

/* Once, if a row has a coordinate that is not zero beyond the dimension. */
void note_unused_coordinates(const double *rows, size_t count, size_t width, int dimension);

#endif
