/* The command's tables have six coordinates, or as many as a larger map has. */
#ifndef CLI_ROWS_H
#define CLI_ROWS_H

#include "support.h"

/* That number. */
extern unsigned span;

void set_span(int dimension);

/* Rows of `sides` times the span become rows of `sides` times `dimension`, and back. */
void narrow_rows(double *rows, size_t count, int sides, int dimension);
void widen_rows(double *rows, size_t count, int dimension);

const char *coordinate_name(polymap_variables variables, int dimension, int coordinate);

/* The names of the coordinates between other names, in a buffer that the next call reuses. */
const char *column_names(const char *before, polymap_variables variables, const char *after);

#endif
