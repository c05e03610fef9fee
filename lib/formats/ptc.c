/* The print of PTC and FPP, such as MAD-X's fort.18. */
#include "formats/da_block.h"
#include "formats/format.h"

static polymap_status read_ptc(pm_listing *listing)
{
    return pm_read_da_maps(listing, POLYMAP_VARIABLES_PTC);
}

static polymap_status print_ptc(pm_printer *printer, const polymap_taylor *taylor)
{
    const pm_algebra algebra = taylor->algebra;
    for (int k = 0; k < algebra.variables; k++) {
        pm_print(printer, "\n etall    1, NO =%5d, NV =%5d, INA =%5d\n", algebra.order,
                 algebra.variables, k + 1);
        pm_print(printer, " *********************************************\n\n");
        int count = 0;
        for (size_t i = 0; i < algebra.count; i++) {
            const double term = pm_taylor_output(taylor, k)[i];
            if (term == 0)
                continue;
            if (count++ == 0)
                pm_print(printer, "    I  COEFFICIENT          ORDER   EXPONENTS\n");
            pm_print(printer, "%6d  %20.12E", count, term);
            pm_print_da_exponents(printer, &taylor->basis.monomials[i], algebra.variables, "");
            pm_print(printer, " %24.16E\n", term);
        }
        pm_print(printer, "%s%38s\n", count ? "" : "   ALL COMPONENTS ZERO\n", "");
    }
    pm_print_entrance(printer, taylor);
    return POLYMAP_OK;
}

const pm_map_format pm_ptc_format = {.name = "ptc",
                                     .expansion = PM_ABOUT_CLOSED_ORBIT,
                                     .recognises = pm_is_da_header,
                                     .read = read_ptc,
                                     .print = print_ptc,
                                     .variables = POLYMAP_VARIABLES_PTC};
