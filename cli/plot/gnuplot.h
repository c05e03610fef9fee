#ifndef CLI_PLOT_GNUPLOT_H
#define CLI_PLOT_GNUPLOT_H

#include "support.h"

#include <stdio.h>

/* The settings of gnuplot's terminal for a file's ending, or NULL. */
const char *terminal_for(const char *path);

/* Any text as a gnuplot string, in which nothing is special. */
void print_quoted(FILE *script, const char *text);

/* Runs the script, and copies the picture to `output`. False if gnuplot is not installed. */
bool run_gnuplot(FILE *script, polymap_output *output);

#endif
