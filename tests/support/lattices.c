#include "support/lattices.h"

polymap_line *new_cells(double beta, size_t cells)
{
    const double k1[2] = {1.25, -1.35};
    const double k2[2] = {1.5, -2};
    polymap_line *line = NULL;
    OK(polymap_line_create(ctx, beta, &line));
    for (int half = 0; half < 2; half++) {
        OK(polymap_line_add_quadrupole(ctx, line, 0.4, k1[half]));
        OK(polymap_line_add_sextupole(ctx, line, 0.2, k2[half]));
        OK(polymap_line_add_drift(ctx, line, 0.5));
        OK(polymap_line_add_bend(ctx, line, 1.5, M_PI / RING_CELLS));
        OK(polymap_line_add_drift(ctx, line, 0.4));
    }
    OK(polymap_line_add_line(ctx, line, line, cells - 1));
    return line;
}

polymap_taylor *line_map(const polymap_line *line, const double *entrance, int order)
{
    polymap_taylor *taylor = NULL;
    OK(polymap_line_to_taylor(ctx, line, 0, polymap_line_element_count(line), entrance, order,
                              &taylor));
    return taylor;
}

void through_line(const polymap_line *line, double *rows, size_t count)
{
    OK(polymap_line_apply(ctx, line, 0, polymap_line_element_count(line), rows, count, 6, 1));
}
