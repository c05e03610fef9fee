/* The command's tables have six coordinates, whatever the map's dimension. */
#ifndef CLI_ROWS_H
#define CLI_ROWS_H

#include "support.h"

/* Rows of `sides` times six numbers become rows of `sides` times `dimension`, and back. */
void narrow_rows(double *rows, size_t count, int sides, int dimension);
void widen_rows(double *rows, size_t count, int dimension);

/* The names of the six coordinates between other names, in a buffer that the next call reuses. */
const char *column_names(const char *before, polymap_variables variables, const char *after);

#endif
