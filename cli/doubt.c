#include "doubt.h"

#include "options.h"
#include "report.h"
#include "rows.h"
#include "team/team.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { WARNING_SIZE = 320 };

doubt begin_doubt(const polymap_map *map, const double *starts, size_t count)
{
    doubt judged = {0};
    if (isnan(polymap_map_figure(map, POLYMAP_FIGURE_REACH_X)))
        return judged;
    judged.fractions = resize(NULL, count, sizeof *judged.fractions);
    check(polymap_map_reach(context, map, starts, count, span, 1, judged.fractions));
    return judged;
}

void add_fate(doubt *judged, size_t particle, bool survived)
{
    const double fraction = judged->fractions ? judged->fractions[particle] : 0;
    judged->all++;
    judged->survived_beyond += survived && fraction > 1;
    judged->lost_beyond += !survived && fraction > 1;
    judged->lost_within += !survived && fraction <= 1;
}

static void write_warning(const doubt *judged, char *text)
{
    snprintf(text, WARNING_SIZE,
             "the result is decided beyond the map's reach, for %" PRId64 " of %" PRId64
             " particles, and may be far from the ring's; 'polymap info' gives the reach, and "
             "'polymap compress' makes a checked map for any amplitude and energy",
             judged->count, judged->all);
}

void end_doubt(doubt *judged)
{
    const int64_t lost_beyond = team_sum(judged->lost_beyond);
    const int64_t lost_within = team_sum(judged->lost_within);
    judged->all = team_sum(judged->all);
    judged->count = team_sum(judged->survived_beyond) + (lost_within > 0 ? 0 : lost_beyond);
    free(judged->fractions);
    judged->fractions = NULL;
    char text[WARNING_SIZE];
    write_warning(judged, text);
    if (judged->count > 0)
        say("warning: %s", text);
}

doubt begin_beam_doubt(const polymap_map *map, const beam *particles)
{
    doubt judged = begin_doubt(map, particles->coordinates, particles->own);
    for (size_t i = 0; judged.fractions && i < particles->own; i++)
        if (particles->completed[i] == CAME_LOST)
            judged.fractions[i] = NAN;
    return judged;
}

void end_beam_doubt(doubt *judged, const beam *particles, int64_t turns)
{
    for (size_t i = 0; turns > 0 && i < particles->own; i++)
        add_fate(judged, i, particles->completed[i] >= turns);
    end_doubt(judged);
}

void report_doubt(json_t *report, const doubt *judged)
{
    char text[WARNING_SIZE];
    write_warning(judged, text);
    if (text_of(JSON) && judged->count > 0) {
        report_count(report, "beyond_reach", judged->count);
        report_text(report, "warning", text);
    }
}
