#include "rows.h"

#include <stdio.h>
#include <string.h>

unsigned span = SIX;

void set_span(int dimension)
{
    span = dimension > SIX ? (unsigned)dimension : SIX;
}

void narrow_rows(double *rows, size_t count, int sides, int dimension)
{
    for (size_t i = 0; i < count * (size_t)sides; i++)
        memmove(rows + i * (size_t)dimension, rows + i * span, (size_t)dimension * sizeof *rows);
}

void widen_rows(double *rows, size_t count, int dimension)
{
    for (size_t i = count * span; i-- > 0;)
        rows[i] = i % span < (size_t)dimension ? rows[i / span * (size_t)dimension + i % span] : 0;
}

const char *coordinate_name(polymap_variables variables, int dimension, int coordinate)
{
    static const char *const names[ROOM] = {"q1", "p1", "q2", "p2", "q3", "p3",
                                            "q4", "p4", "q5", "p5", "q6", "p6"};
    return dimension > SIX ? names[coordinate]
                           : polymap_variables_coordinate(variables, coordinate);
}

const char *column_names(const char *before, polymap_variables variables, const char *after)
{
    static char names[256];
    int used = snprintf(names, sizeof names, "%s", before);
    for (int k = 0; k < (int)span; k++)
        used += snprintf(names + used, sizeof names - (size_t)used, " %s",
                         coordinate_name(variables, (int)span, k));
    snprintf(names + used, sizeof names - (size_t)used, " %s", after);
    return names;
}
