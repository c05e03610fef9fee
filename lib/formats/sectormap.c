/* MAD-X's sectormap: one map of order 2 in each row. */
#include "formats/format.h"
#include "formats/tensor.h"
#include "formats/tfs.h"

static bool recognises(const char *line)
{
    return pm_is_tfs_type(line, "sectormap");
}

static polymap_status read_row(pm_listing *listing, pm_field name, const double *values)
{
    PM_TRY(pm_add_tensor_map(listing, POLYMAP_VARIABLES_MADX, name, values));
    if (listing->map_count > 1)
        pm_last_map(listing)->note =
            "assuming that each row covers the stretch since the row before; with SECTORACC it "
            "covers all from the start, so pick one alone (--select)";
    return POLYMAP_OK;
}

static polymap_status read_sectormap(pm_listing *listing)
{
    char text[PM_TENSOR_SIZE][8];
    const char *names[PM_TENSOR_SIZE];
    for (int i = 0; i < PM_TENSOR_SIZE; i++) {
        const int n = i < PM_TENSOR_R ? i : i < PM_TENSOR_T ? i - PM_TENSOR_R : i - PM_TENSOR_T;
        const int indices = 1 + (i >= PM_TENSOR_R) + (i >= PM_TENSOR_T);
        pm_format(text[i], (size_t)indices + 2, "%c%d%d%d", "krt"[indices - 1], n % 6 + 1,
                  n / 6 % 6 + 1, n / 36 + 1);
        names[i] = text[i];
    }
    return pm_read_tfs(listing, names, PM_TENSOR_SIZE, read_row);
}

const pm_map_format pm_sectormap_format = {
    "sectormap", PM_ABOUT_ORIGIN, recognises, read_sectormap, NULL, POLYMAP_VARIABLES_MADX};
