#include "ring.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* Three superperiods of 142 FODO cells, each 40 m long and of 12 elements. The last cell of a
 * superperiod lacks a bend and a drift, and has a strong sextupole, as for resonant extraction. A
 * superperiod starts in the middle of a quadrupole, which so counts twice. That makes
 * 3 (142 * 12 - 2 + 1) = 5109 elements. */
enum { SUPERPERIODS = 3, CELLS = 142, BENDS = SUPERPERIODS * (2 * CELLS - 1) };

static const double pi = 3.14159265358979323846;
static const double beta = 0.99998; /* protons of 150 GeV */

/* k1 sets the tunes to 106.28 and 103.31, and k2 cancels the chromaticity. */
static const double focusing_k1 = 0.141908, defocusing_k1 = -0.139716;
static const double focusing_k2 = 0.575, defocusing_k2 = -1.255, strong_k2 = 12;
static const double quadrupole_length = 0.5;

void check(const polymap_context *context, polymap_status status)
{
    if (status == POLYMAP_OK)
        return;
    fprintf(stderr, "%s: %s\n", polymap_status_text(status), polymap_context_message(context));
    exit(EXIT_FAILURE);
}

/* What lies between two quadrupoles. */
static void add_arm(polymap_context *context, polymap_line *line, double k2, bool has_bend)
{
    check(context, polymap_line_add_drift(context, line, 0.3));
    check(context, polymap_line_add_sextupole(context, line, 0.3, k2));
    check(context, polymap_line_add_drift(context, line, has_bend ? 1.4 : 18.9));
    if (has_bend) {
        check(context, polymap_line_add_bend(context, line, 15, 2 * pi / BENDS));
        check(context, polymap_line_add_drift(context, line, 2.5));
    }
}

polymap_line *make_ring(polymap_context *context)
{
    polymap_line *ring = NULL;
    check(context, polymap_line_create(context, beta, &ring));
    check(context, polymap_line_add_quadrupole(context, ring, quadrupole_length / 2, focusing_k1));
    for (int cell = 1; cell <= CELLS; cell++) {
        const bool last = cell == CELLS;
        add_arm(context, ring, last ? strong_k2 : focusing_k2, !last);
        check(context,
              polymap_line_add_quadrupole(context, ring, quadrupole_length, defocusing_k1));
        add_arm(context, ring, defocusing_k2, true);
        check(context, polymap_line_add_quadrupole(
                           context, ring, quadrupole_length / (last ? 2 : 1), focusing_k1));
    }
    check(context, polymap_line_add_line(context, ring, ring, SUPERPERIODS - 1));
    return ring;
}

polymap_map *make_one_turn_map(polymap_context *context, const polymap_line *ring, int order,
                               polymap_method method)
{
    /* Nothing deflects the beam, so the closed orbit is the origin. */
    polymap_taylor *taylor = NULL;
    check(context, polymap_line_to_taylor(context, ring, 0, polymap_line_element_count(ring), NULL,
                                          order, &taylor));
    polymap_options *options = NULL;
    check(context, polymap_options_create(context, &options));
    check(context, polymap_options_set_method(context, options, method));
    polymap_map *map = NULL;
    check(context, polymap_map_from_taylor(context, taylor, options, &map));
    polymap_options_free(options);
    polymap_taylor_free(taylor);
    return map;
}
