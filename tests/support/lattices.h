/* Beam lines that several suites use. */
#ifndef TESTS_SUPPORT_LATTICES_H
#define TESTS_SUPPORT_LATTICES_H

#include "support/harness.h"

enum { RING_CELLS = 6 };

/* A stable cell of 6 m with two bends, two quadrupoles and two sextupoles, `cells` times over. */
polymap_line *new_cells(double beta, size_t cells);

/* The Taylor map of a whole line. */
polymap_taylor *line_map(const polymap_line *line, const double *entrance, int order);

/* Takes rows of six through a whole line. */
void through_line(const polymap_line *line, double *rows, size_t count);

#endif
