/* MAD-X's sectormap: one map of order 2 in each row. */
#include "formats/format.h"
#include "formats/sector_orbit.h"
#include "formats/tensor.h"
#include "formats/tfs.h"

#include <string.h>

static bool recognises(const char *line)
{
    return pm_is_tfs_type(line, "sectormap");
}

static polymap_status read_row(pm_listing *listing, pm_field name, const double *values)
{
    PM_TRY(pm_add_tensor_map(listing, POLYMAP_VARIABLES_MADX, name, values));
    pm_last_map(listing)->position = values[PM_TENSOR_SIZE];
    return POLYMAP_OK;
}

/* The rows of one pass through the line, which the others repeat. */
static size_t rows_in_a_pass(const pm_listing *listing)
{
    const pm_listed_map *maps = listing->maps;
    size_t rows = 1;
    while (rows < listing->map_count &&
           !(maps[rows].position == maps[0].position && strcmp(maps[rows].name, maps[0].name) == 0))
        rows++;
    for (size_t i = rows; i < listing->map_count; i++)
        if (maps[i].position != maps[i - rows].position ||
            strcmp(maps[i].name, maps[i - rows].name) != 0)
            return listing->map_count;
    return listing->map_count % rows == 0 ? rows : listing->map_count;
}

static void find_passes(pm_listing *listing)
{
    listing->pass_size = rows_in_a_pass(listing);
    if (listing->map_count == 2 * listing->pass_size)
        pm_note(listing->context,
                "the table holds the line twice, as 'twiss, chrom' writes it: first off momentum. "
                "The whole map is that of the second half");
    for (size_t i = 1; i < listing->pass_size; i++)
        if (listing->maps[i].position < listing->maps[i - 1].position)
            listing->no_product = "POS goes back, so the rows are not one pass through a line";
    if (listing->map_count > 2 * listing->pass_size)
        listing->no_product = "the table holds the line several times, as with chrom or several "
                              "values of deltap; write it with one plain twiss";
}

static polymap_status read_sectormap(pm_listing *listing)
{
    char text[PM_TENSOR_SIZE][8];
    const char *names[PM_TENSOR_SIZE + 1] = {[PM_TENSOR_SIZE] = "pos"};
    for (int i = 0; i < PM_TENSOR_SIZE; i++) {
        const int n = i < PM_TENSOR_R ? i : i < PM_TENSOR_T ? i - PM_TENSOR_R : i - PM_TENSOR_T;
        const int indices = 1 + (i >= PM_TENSOR_R) + (i >= PM_TENSOR_T);
        pm_format(text[i], (size_t)indices + 2, "%c%d%d%d", "krt"[indices - 1], n % 6 + 1,
                  n / 6 % 6 + 1, n / 36 + 1);
        names[i] = text[i];
    }
    PM_TRY(pm_read_tfs(listing, names, PM_TENSOR_SIZE + 1, PM_TENSOR_SIZE, read_row));
    if (listing->map_count > 0) {
        find_passes(listing);
        pm_settle_sectors(listing, NULL);
    }
    return POLYMAP_OK;
}

const pm_map_format pm_sectormap_format = {
    .name = "sectormap",
    .expansion = "the orbit that its rows give: closed for a ring, or else from the origin",
    .recognises = recognises,
    .read = read_sectormap,
    .variables = POLYMAP_VARIABLES_MADX,
    .follow_orbit = pm_settle_sectors};
