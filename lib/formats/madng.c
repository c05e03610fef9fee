/* MAD-NG's damap:write. */
#include "formats/da_block.h"
#include "formats/format.h"

#include <string.h>

static bool recognises(const char *line)
{
    return strchr(line, ':') && pm_find(line, ", mo =") && pm_is_da_header(line);
}

static polymap_status read_madng(pm_listing *listing)
{
    int output = 0;
    pm_da_header first = {0};
    pm_field title[2] = {{0}};
    while (pm_next_line(listing)) {
        PM_TRY(pm_read_entrance(listing));
        if (*pm_skip_blanks(listing->line) == '[')
            (void)pm_split_fields(listing->line, ' ', title, 2);
        if (!recognises(listing->line))
            continue;
        pm_da_header header;
        PM_TRY(pm_read_da_header(listing, &header));
        if (pm_find(listing->line, ": c ,"))
            return pm_expected(listing, "a real map, not a complex one");
        if (output == first.variables) {
            if (header.variables > PM_RING_DIMENSION || header.variables == 1 ||
                header.variables == 3 || header.knobs > POLYMAP_MAX_KNOBS)
                return pm_expected(listing, "2, 4, 5 or 6 variables, and at most 10 knobs");
            PM_TRY(pm_begin_map(listing, header.variables, POLYMAP_VARIABLES_MADX,
                                pm_field_is(title[1], "-unnamed-") ? (pm_field){0} : title[1]));
            pm_last_map(listing)->order = header.order;
            pm_last_map(listing)->knobs = header.knobs;
            first = header;
            output = 0;
        }
        if (header.variables != first.variables || header.knobs != first.knobs)
            return pm_expected(listing, "as many variables as in the block before");
        PM_TRY(pm_read_da_block(listing, header, output++, false));
    }
    return output < first.variables ? pm_expected(listing, "a block for each variable")
                                    : POLYMAP_OK;
}

static polymap_status print_madng(pm_printer *printer, const polymap_taylor *taylor)
{
    static const char *const names[PM_RING_DIMENSION] = {"X", "PX", "Y", "PY", "T", "PT"};
    const pm_algebra algebra = taylor->algebra;
    pm_print(printer, "[%dR] -UNNAMED- =\n", algebra.variables);
    for (int k = 0; k < algebra.variables && k < PM_RING_DIMENSION; k++) {
        pm_print(printer, "\n %-8s:  R, NV = %3d, MO = %2d\n", names[k], algebra.variables,
                 algebra.order);
        pm_print(printer, " *******************************************************\n");
        pm_print(printer, "     I   COEFFICIENT             ORDER   EXPONENTS\n");
        int count = 0;
        for (size_t i = 0; i < algebra.count; i++)
            if (pm_taylor_output(taylor, k)[i] != 0 || i == 0) {
                pm_print(printer, "%6d  %23.16E", ++count, pm_taylor_output(taylor, k)[i]);
                pm_print_da_exponents(printer, &taylor->basis.monomials[i], algebra.variables, " ");
            }
    }
    pm_print(printer, "\n");
    pm_print_entrance(printer, taylor);
    return POLYMAP_OK;
}

const pm_map_format pm_madng_format = {.name = "madng",
                                       .expansion = PM_ABOUT_CLOSED_ORBIT,
                                       .recognises = recognises,
                                       .read = read_madng,
                                       .print = print_madng,
                                       .variables = POLYMAP_VARIABLES_MADX};
