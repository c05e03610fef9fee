/* COSY Infinity's PM: a row for each monomial, with a column for each output but the last. */
#include "formats/format.h"

enum { OUTPUTS = PM_RING_DIMENSION - 1 };

/* There is a digit for each variable and each parameter. */
static bool take_row(const char *line, double *values, int *exponents)
{
    for (int k = 0; k < OUTPUTS; k++)
        if (!pm_take_number(&line, &values[k]))
            return false;
    line = pm_skip_blanks(line);
    int digits = 0;
    for (int k = 0; k < PM_FILE_VARIABLES; k++) {
        exponents[k] = pm_is_digit(line[digits]) ? line[digits] - '0' : 0;
        digits += pm_is_digit(line[digits]);
    }
    return digits >= PM_TRANSVERSE && pm_is_blank(line + digits);
}

static bool recognises(const char *line)
{
    double values[OUTPUTS];
    int exponents[PM_FILE_VARIABLES];
    return take_row(line, values, exponents);
}

/* A map in fewer planes leaves the other columns zero, and its further digits are parameters. */
static polymap_status close_map(pm_listing *listing)
{
    pm_listed_map *map = pm_last_map(listing);
    int last_output = 0;
    int variables = 0;
    for (const pm_term *term = listing->terms + map->first;
         term < listing->terms + listing->term_count; term++) {
        last_output = term->output > last_output ? term->output : last_output;
        for (int k = variables; k < PM_FILE_VARIABLES; k++)
            variables = term->exponents[k] > 0 ? k + 1 : variables;
    }
    map->dimension = last_output / 2 * 2 + 2;
    map->knobs = variables > map->dimension ? variables - map->dimension : 0;
    if (map->knobs > POLYMAP_MAX_KNOBS)
        return pm_expected(listing, "at most 10 parameters");
    return pm_has_time(map->dimension) ? pm_add_product(listing, OUTPUTS, OUTPUTS, -1, -1, 1)
                                       : POLYMAP_OK;
}

static polymap_status read_cosy(pm_listing *listing)
{
    bool open = false;
    pm_field name = {0};
    while (pm_next_line(listing)) {
        const char *rest = listing->line;
        double values[OUTPUTS];
        int exponents[PM_FILE_VARIABLES];
        if (pm_take(&rest, "! name :")) {
            (void)pm_split_fields(rest, ' ', &name, 1);
        } else if (open && pm_take(&rest, "---")) {
            PM_TRY(close_map(listing));
            open = false;
        } else if (take_row(rest, values, exponents)) {
            if (!open) {
                PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, POLYMAP_VARIABLES_COSY, name));
                pm_last_map(listing)->has_entrance = open = true;
            }
            for (int k = 0; k < OUTPUTS; k++)
                if (k == 0 || values[k] != 0)
                    PM_TRY(pm_add_term(listing, k, exponents, PM_FILE_VARIABLES, values[k]));
        } else if (!pm_is_blank(rest) && !pm_take(&rest, "!") &&
                   (open || pm_take_numbers(&rest, values, OUTPUTS) > 1)) {
            return pm_expected(
                listing, "five coefficients and six digits of exponents, or a line of dashes");
        }
    }
    if (!open)
        return POLYMAP_OK;
    if (listing->map_count > 1)
        return pm_expected(listing, "the line of dashes that closes the map");
    pm_last_map(listing)->note = "the map has no closing line of dashes, so it may be cut short";
    return close_map(listing);
}

const pm_map_format pm_cosy_format = {.name = "cosy",
                                      .expansion = PM_ABOUT_ORIGIN,
                                      .recognises = recognises,
                                      .read = read_cosy,
                                      .variables = POLYMAP_VARIABLES_COSY};
