/* The warning that a result is decided beyond the map's reach. Every rank calls these. */
#ifndef CLI_DOUBT_H
#define CLI_DOUBT_H

#include "run/beam.h"

#include <jansson.h>

/* Where this rank's particles started, and what became of them. */
typedef struct {
    double *fractions; /* of the reach; NULL if the map does not know it */
    int64_t all, survived_beyond, lost_beyond, lost_within;
    int64_t count; /* of all ranks' particles whose result is in doubt; set by end_doubt */
} doubt;

/* Before tracking, with `count` starting points in rows of six. */
doubt begin_doubt(const polymap_map *map, const double *starts, size_t count);
void add_fate(doubt *judged, size_t particle, bool survived);

/* Warns if there is cause. */
void end_doubt(doubt *judged);

/* The same, before and after a beam's run. Particles that came lost do not count. */
doubt begin_beam_doubt(const polymap_map *map, const beam *particles);
void end_beam_doubt(doubt *judged, const beam *particles, int64_t turns);

/* Adds the count and the warning to a report for --json. */
void report_doubt(json_t *report, const doubt *judged);

#endif
