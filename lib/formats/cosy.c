/* COSY Infinity's PM: a row for each monomial, with a column for each output but the last. */
#include "formats/format.h"

enum { OUTPUTS = PM_RING_DIMENSION - 1 };

static bool take_row(const char *line, double *values, int *exponents)
{
    for (int k = 0; k < OUTPUTS; k++)
        if (!pm_take_number(&line, &values[k]))
            return false;
    line = pm_skip_blanks(line);
    for (int k = 0; k < PM_RING_DIMENSION; k++) {
        if (!pm_is_digit(*line))
            return false;
        exponents[k] = *line++ - '0';
    }
    return pm_is_blank(line);
}

static bool recognises(const char *line)
{
    double values[OUTPUTS];
    int exponents[PM_RING_DIMENSION];
    return take_row(line, values, exponents);
}

static polymap_status read_cosy(pm_listing *listing)
{
    bool open = false;
    pm_field name = {0};
    while (pm_next_line(listing)) {
        const char *rest = listing->line;
        double values[OUTPUTS];
        int exponents[PM_RING_DIMENSION];
        if (pm_take(&rest, "! name :")) {
            (void)pm_split_fields(rest, ' ', &name, 1);
        } else if (open && pm_take(&rest, "---")) {
            pm_last_map(listing)->note = NULL;
            open = false;
        } else if (take_row(rest, values, exponents)) {
            if (!open) {
                PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, POLYMAP_VARIABLES_COSY, name));
                PM_TRY(pm_add_product(listing, OUTPUTS, OUTPUTS, -1, -1, 1));
                pm_last_map(listing)->has_entrance = open = true;
                pm_last_map(listing)->note =
                    "the map has no closing line of dashes, so it may be cut short";
            }
            for (int k = 0; k < OUTPUTS; k++)
                PM_TRY(pm_add_term(listing, k, exponents, PM_RING_DIMENSION, values[k]));
        } else if (!pm_is_blank(rest) && !pm_take(&rest, "!") &&
                   (open || pm_take_numbers(&rest, values, OUTPUTS) > 1)) {
            return pm_expected(
                listing, "five coefficients and six digits of exponents, or a line of dashes");
        }
    }
    if (open && listing->map_count > 1)
        return pm_expected(listing, "the line of dashes that closes the map");
    return POLYMAP_OK;
}

const pm_map_format pm_cosy_format = {"cosy", PM_ABOUT_ORIGIN,       recognises, read_cosy,
                                      NULL,   POLYMAP_VARIABLES_COSY};
