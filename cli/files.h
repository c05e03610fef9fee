/* The command's inputs and outputs. The path - is standard input or output. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "support.h"

typedef struct {
    char *bytes;
    size_t size;
    const char *name;
} file_contents;

file_contents read_file(const char *path);
polymap_reader *open_table(const char *path, polymap_table_kind kind, polymap_variables variables);

/* All the rows that are left. The caller frees them. */
double *read_rows(polymap_reader *reader, size_t *count);

/* Rows of `sides` times six numbers become rows of `sides` times `dimension`, and back. */
void narrow_rows(double *rows, size_t count, int sides, int dimension);
void widen_rows(double *rows, size_t count, int dimension);

void require_dimension(const polymap_reader *reader, const char *path, int dimension);

/* Open an output before the work, so that a bad path costs nothing. NULL stands for - too. */
polymap_output *open_output(const char *path);
void commit_output(polymap_output *output);
void discard_outputs(void);

/* Whether a write to one path would replace or clobber the other. */
bool same_file(const char *first, const char *second);

/* Dies if the output would replace the input. Either may be NULL. */
void protect_input(const char *input, const char *output);

bool has_ending(const char *path, const char *ending);
bool is_standard(const char *path);

/* The names of the six coordinates between other names, in a buffer that the next call reuses. */
const char *column_names(const char *before, polymap_variables variables, const char *after);

void write_table(polymap_output *output, const char *path, const char *names, const double *rows,
                 size_t count);

/* Ends the command, with status 0 if standard output took everything. */
_Noreturn void finish(void);

#endif
