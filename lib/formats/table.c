/* The plain table: rows of an output, a coefficient and the exponents. */
#include "base/checks.h"
#include "formats/format.h"

#include <math.h>
#include <string.h>

enum { MOST_FIELDS = PM_ROOM + 2 };

static int take_row(const char *line, double *row)
{
    const int count = pm_take_numbers(&line, row, MOST_FIELDS);
    return pm_is_blank(line) || pm_take(&line, "#") ? count : 0;
}

static bool recognises(const char *line)
{
    double row[MOST_FIELDS];
    const int fields = take_row(line, row);
    /* Pairs and other wide tables are not maps. */
    for (int k = 2; fields > PM_RING_DIMENSION + 2 && k < fields; k++)
        if (row[k] != floor(row[k]) || !(row[0] >= 1))
            return false;
    return fields >= 4;
}

static polymap_status read_comment(pm_listing *listing, int *stated_rows)
{
    const char *rest = listing->line;
    pm_listed_map *map = pm_last_map(listing);
    if (pm_take(&rest, "# polymap variables :")) {
        char name[32];
        rest = pm_skip_blanks(rest);
        pm_format(name, sizeof name, "%.*s", (int)strcspn(rest, " \t"), rest);
        if (polymap_variables_find(NULL, name, &map->variables) != POLYMAP_OK)
            return pm_expected(listing, "the name of a set of variables");
    }
    if ((pm_take(&rest, "# polymap order :") && !pm_take_integer(&rest, &map->order)) ||
        (pm_take(&rest, "# polymap rows :") && !pm_take_integer(&rest, stated_rows)))
        return pm_expected(listing, "a whole number");
    return pm_read_entrance(listing);
}

static polymap_status read_table(pm_listing *listing)
{
    int stated_rows = -1;
    PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, POLYMAP_VARIABLES_CANONICAL, (pm_field){0}));
    pm_listed_map *map = pm_last_map(listing);
    while (pm_next_line(listing)) {
        const char *line = pm_skip_blanks(listing->line);
        if (*line == '#' || *line == '\0') {
            PM_TRY(read_comment(listing, &stated_rows));
            continue;
        }
        double row[MOST_FIELDS] = {0};
        const int variables = take_row(line, row) - 2;
        if (map->count == 0 && variables < 0 && !pm_take_number(&line, row))
            continue; /* a title or a header */
        if (map->count == 0 && pm_is_dimension(variables))
            map->dimension = variables;
        if (map->dimension > pm_dimension_limit(listing->context))
            return pm_fail(listing->context, POLYMAP_EFORMAT,
                           "%.600s, line %zu: the map has %d variables, and this program accepts "
                           "%d; " PM_HOW_TO_ACCEPT,
                           listing->name, listing->line_number, map->dimension,
                           pm_dimension_limit(listing->context));
        if (variables != map->dimension)
            return pm_expected(
                listing,
                map->dimension == PM_RING_DIMENSION
                    ? "an output, a coefficient and six exponents"
                    : "an output, a coefficient and as many exponents as in the first row");
        map->line = map->count == 0 ? listing->line_number : map->line;
        PM_TRY(pm_add_row(listing, row[0], row + 2, variables, row[1]));
    }
    if (map->count == 0 || (stated_rows >= 0 && map->count != (size_t)stated_rows))
        return pm_expected(listing,
                           map->count ? "as many rows as the header states" : "rows of terms");
    if (map->entrance_size > 0 && map->entrance_size < map->dimension)
        return pm_fail(listing->context, POLYMAP_EFORMAT,
                       "%.600s: the entrance has %d coordinates, and the map has %d", listing->name,
                       map->entrance_size, map->dimension);
    return POLYMAP_OK;
}

static polymap_status print_table(pm_printer *printer, const polymap_taylor *taylor)
{
    const pm_algebra algebra = taylor->algebra;
    size_t rows = 0;
    for (size_t i = 0; i < pm_at(algebra, algebra.variables); i++)
        rows += taylor->terms[i] != 0;
    pm_print(printer, "# output, coefficient, and exponents of the deviations from the entrance\n");
    pm_print(printer, "# polymap variables: %s\n# polymap order: %d\n# polymap rows: %zu\n",
             polymap_variables_name(taylor->variables), algebra.order, rows);
    pm_print_entrance(printer, taylor);
    for (size_t i = 0; i < pm_at(algebra, algebra.variables); i++) {
        if (taylor->terms[i] == 0)
            continue;
        pm_print(printer, "%zu % .16e", i / algebra.count + 1, taylor->terms[i]);
        for (int k = 0; k < algebra.variables; k++)
            pm_print(printer, " %d", taylor->basis.monomials[i % algebra.count].exponents[k]);
        pm_print(printer, "\n");
    }
    return POLYMAP_OK;
}

const pm_map_format pm_table_format = {
    .name = "table",
    .expansion = "the entrance orbit that it states, or else " PM_ABOUT_CLOSED_ORBIT,
    .recognises = recognises,
    .read = read_table,
    .print = print_table,
    .variables = POLYMAP_VARIABLES_CANONICAL};
