/* Tables whose columns are knobs: --settings, --ramp, and the knobs of a fit. */
#ifndef CLI_KNOB_TABLE_H
#define CLI_KNOB_TABLE_H

#include "options.h"

typedef struct {
    int count;
    const char *names[ROOM];
} knob_names;

typedef struct {
    size_t rows, columns;
    int knobs[ROOM]; /* of each column; -1 for the turns of a ramp */
    double *values;
} knob_table;

/* By its name, or by its number from 1. `where` begins the message if there is none. */
int find_knob(const knob_names *knobs, const char *name, const char *where);

/* On every rank. It has no columns if the option is not given. */
knob_table read_knob_table(option which, const knob_names *knobs);

/* For fit: adds each --knob to the library's options, and its --settings to the rows. */
double *add_settings(double *rows, size_t count, size_t width);

/* For sample: writes --settings within the range of each --knob. */
void write_sampled_settings(size_t count);

#endif
