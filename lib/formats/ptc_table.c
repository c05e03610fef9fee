/* The map_table of MAD-X's ptc_normal and ptc_twiss. Its variables are PTC's, not MAD-X's. */
#include "formats/format.h"
#include "formats/tfs.h"

static const char *const names[] = {"coef", "n_vector", "nv",  "order",   "nx",
                                    "nxp",  "ny",       "nyp", "ndeltap", "nt"};
enum { COEFFICIENT, OUTPUT, VARIABLES, ORDER, EXPONENTS, COLUMNS = EXPONENTS + PM_RING_DIMENSION };

static bool recognises(const char *line)
{
    return pm_is_tfs_type(line, "map_tab");
}

static polymap_status read_row(pm_listing *listing, pm_field name, const double *values)
{
    (void)name;
    const double variables = values[VARIABLES];
    if (variables != 2 && variables != 4 && variables != 5 && variables != PM_RING_DIMENSION)
        return pm_expected(listing, "2, 4, 5 or 6 variables");
    if (listing->map_count == 0)
        PM_TRY(pm_begin_map(listing, (int)variables, POLYMAP_VARIABLES_PTC, (pm_field){0}));
    double sum = 0;
    for (int k = 0; k < variables; k++)
        sum += values[EXPONENTS + k];
    if (variables != pm_last_map(listing)->dimension)
        return pm_expected(listing, "as many variables as in the first row");
    if (sum != values[ORDER])
        return pm_expected(listing, "exponents that sum to the order; the table is inconsistent");
    return pm_add_row(listing, values[OUTPUT], values + EXPONENTS, (int)variables,
                      values[COEFFICIENT]);
}

static polymap_status read_table(pm_listing *listing)
{
    return pm_read_tfs(listing, names, COLUMNS, COLUMNS, read_row);
}

const pm_map_format pm_ptc_table_format = {.name = "ptc-table",
                                           .expansion = PM_ABOUT_CLOSED_ORBIT,
                                           .recognises = recognises,
                                           .read = read_table,
                                           .variables = POLYMAP_VARIABLES_PTC};
