/* The table of a beam's moments. */
#ifndef CLI_RUN_MOMENTS_H
#define CLI_RUN_MOMENTS_H

#include "run/beam.h"

/* The turn, the survivors, their centroid, and five sizes. */
enum { MOMENT_ROW = 2 + SIX + 5 };

const char *moment_names(polymap_variables variables);

/* Every rank calls it, and the first gets the row of those that have completed `turn` turns. */
void measure_moments(const polymap_map *map, const beam *particles, int64_t turn, double *row);

#endif
