/* The map file of MaryLie's tmo and tmi: entries of the matrix, then terms of the generators, each
 * list closed by its highest index. */
#include "formats/format.h"
#include "formats/marylie.h"
#include "lie/lie.h"

static bool recognises(const char *line)
{
    int i = 0;
    int j = 0;
    double value = 0;
    return pm_take_matrix_entry(line, &i, &j, &value);
}

static bool closes_a_degree(int index)
{
    for (int degree = 4; degree <= PM_MAX_DEGREE; degree++)
        if ((size_t)index + 1 == pm_term_count(PM_RING_DIMENSION, degree))
            return true;
    return false;
}

static polymap_status read_exit(pm_listing *listing)
{
    const char *rest = listing->line;
    double orbit[PM_RING_DIMENSION];
    if (listing->map_count == 0 || !pm_take(&rest, "# polymap exit :"))
        return pm_read_entrance(listing);
    if (pm_take_numbers(&rest, orbit, PM_RING_DIMENSION) != PM_RING_DIMENSION)
        return pm_expected(listing, "the six coordinates of the exit orbit");
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        PM_TRY(pm_add_product(listing, k, -1, -1, -1, orbit[k]));
    return POLYMAP_OK;
}

static polymap_status read_file(pm_listing *listing)
{
    static const char closing[] = "the generators' highest index, such as 209, which closes a map";
    bool in_matrix = false;
    int index = 0;
    while (pm_next_line(listing)) {
        const char *rest = pm_skip_blanks(listing->line);
        int i = 0;
        int j = 0;
        int exponents[PM_RING_DIMENSION];
        double value = 0;
        if (*rest == '#' || *rest == '\0') {
            PM_TRY(read_exit(listing));
        } else if (pm_take_matrix_entry(rest, &i, &j, &value)) {
            if (!in_matrix && listing->map_count > 0 && !closes_a_degree(index))
                return pm_expected(listing, closing);
            if (!in_matrix)
                PM_TRY(pm_begin_marylie_map(listing));
            in_matrix = true;
            index = 0;
            PM_TRY(pm_add_product(listing, i - 1, j - 1, -1, -1, value));
        } else if (listing->map_count > 0 && pm_take_integer(&rest, &index) &&
                   pm_take_number(&rest, &value) && pm_is_blank(rest)) {
            in_matrix = false;
            PM_TRY(pm_add_generator_term(listing, index, value, exponents));
        } else {
            return pm_expected(listing,
                               "'i j value' of the matrix, or 'index value' of a generator");
        }
    }
    return closes_a_degree(index) ? POLYMAP_OK : pm_expected(listing, closing);
}

static polymap_status print_file(pm_printer *printer, const polymap_taylor *taylor)
{
    polymap_lie *lie = NULL;
    PM_TRY(polymap_lie_from_taylor(printer->context, taylor, NULL, &lie));
    for (int i = 0; i < PM_RING_DIMENSION * PM_RING_DIMENSION; i++)
        if (lie->matrix.at[i / PM_RING_DIMENSION][i % PM_RING_DIMENSION] != 0 ||
            i == PM_RING_DIMENSION * PM_RING_DIMENSION - 1)
            pm_print(printer, " %d %d % .16E\n", i / PM_RING_DIMENSION + 1,
                     i % PM_RING_DIMENSION + 1,
                     lie->matrix.at[i / PM_RING_DIMENSION][i % PM_RING_DIMENSION]);
    const size_t end =
        pm_term_count(PM_RING_DIMENSION, lie->algebra.order > 4 ? lie->algebra.order : 4);
    for (size_t i = POLYMAP_PAPER_FIRST_INDEX; i < end; i++) {
        const double term = i < lie->algebra.count ? lie->terms[i] : 0;
        if (term != 0 || i + 1 == end)
            pm_print(printer, " %zu % .16E\n", i, term);
    }
    if (lie->algebra.order != 4 && lie->algebra.order != 6)
        pm_note(printer->context, "MaryLie 3 takes maps of order 3 and MaryLie/IMPACT of order 5; "
                                  "truncate the map to that (--order)");
    /* MaryLie stops at the highest index, so the orbits can follow it. */
    pm_print_entrance(printer, taylor);
    pm_print(printer, "# polymap exit:");
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        pm_print(printer, " %.17g", lie->exit[k]);
    pm_print(printer, "\n");
    polymap_lie_free(lie);
    return POLYMAP_OK;
}

const pm_map_format pm_marylie_file_format = {.name = "marylie-file",
                                              .expansion = "the design orbit",
                                              .recognises = recognises,
                                              .read = read_file,
                                              .print = print_file,
                                              .variables = POLYMAP_VARIABLES_MARYLIE};
