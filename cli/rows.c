#include "rows.h"

#include <stdio.h>
#include <string.h>

void narrow_rows(double *rows, size_t count, int sides, int dimension)
{
    for (size_t i = 0; i < count * (size_t)sides; i++)
        memmove(rows + i * (size_t)dimension, rows + i * DIM, (size_t)dimension * sizeof *rows);
}

void widen_rows(double *rows, size_t count, int dimension)
{
    for (size_t i = count * DIM; i-- > 0;)
        rows[i] = i % DIM < (size_t)dimension ? rows[i / DIM * (size_t)dimension + i % DIM] : 0;
}

const char *column_names(const char *before, polymap_variables variables, const char *after)
{
    static char names[256];
    int used = snprintf(names, sizeof names, "%s", before);
    for (int k = 0; k < DIM; k++)
        used += snprintf(names + used, sizeof names - (size_t)used, " %s",
                         polymap_variables_coordinate(variables, k));
    snprintf(names + used, sizeof names - (size_t)used, " %s", after);
    return names;
}
