#ifndef CLI_PLOT_PICTURE_H
#define CLI_PLOT_PICTURE_H

#include "support.h"

typedef struct {
    const char *path;
    polymap_output *output;
    char names[2048]; /* with blanks between */
    polymap_variables variables;
    size_t columns, count, seen;
    double *rows; /* a fair sample of those seen, if they are too many to draw */
    uint64_t random;
} picture;

#endif
