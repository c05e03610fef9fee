/* Tao's "show taylor_map". */
#include "formats/format.h"

static bool recognises(const char *line)
{
    return pm_take(&line, "out coef exponents");
}

static int take_label(const char **rest)
{
    static const char *const labels[] = {
        "x :", "px :", "y :", "py :", "z :", "pz :", "1 :", "2 :", "3 :", "4 :", "5 :", "6 :"};
    for (int i = 0; i < 2 * PM_RING_DIMENSION; i++)
        if (pm_take(rest, labels[i]))
            return i % PM_RING_DIMENSION;
    return -1;
}

static polymap_status read_show(pm_listing *listing)
{
    enum { VALUE, EXPONENTS, ORDER = EXPONENTS + PM_RING_DIMENSION, REFERENCE, FIELDS };
    bool open = false;
    while (pm_next_line(listing)) {
        const char *rest = listing->line;
        if (recognises(rest)) {
            PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, POLYMAP_VARIABLES_BMAD, (pm_field){0}));
            pm_last_map(listing)->has_entrance = open = true;
        }
        if (open && pm_find(rest, "spin")) {
            pm_leave_out(pm_last_map(listing), "spin", SIZE_MAX);
            open = false;
        }
        const int output = open ? take_label(&rest) : -1;
        if (output < 0 || pm_take(&rest, "no terms"))
            continue;
        double row[FIELDS] = {0};
        const int count = pm_take_numbers(&rest, row, FIELDS);
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            row[ORDER] -= row[EXPONENTS + k];
        if (count < REFERENCE || row[ORDER] != 0 || !pm_is_blank(rest))
            return pm_expected(listing, "a coefficient, six exponents and their sum");
        if (count == FIELDS)
            pm_last_map(listing)->entrance[output] = row[REFERENCE];
        PM_TRY(pm_add_row(listing, output + 1, row + EXPONENTS, PM_RING_DIMENSION, row[VALUE]));
    }
    return POLYMAP_OK;
}

const pm_map_format pm_bmad_show_format = {.name = "bmad-show",
                                           .expansion = "its reference orbit",
                                           .recognises = recognises,
                                           .read = read_show,
                                           .variables = POLYMAP_VARIABLES_BMAD};
