#include "formats/da_block.h"
#include "formats/format.h"

/* Its versions name every block tpsa, tps or tps-101. */
static bool recognises(const char *line)
{
    if (!pm_take(&line, "tps"))
        return false;
    (void)(pm_take(&line, "a") || pm_take_integer(&line, &(int){0}));
    return pm_take(&line, ", no =");
}

static polymap_status read_tracy(pm_listing *listing)
{
    return pm_read_da_maps(listing, POLYMAP_VARIABLES_TRACY);
}

const pm_map_format pm_tracy_format = {.name = "tracy",
                                       .expansion = PM_ABOUT_CLOSED_ORBIT,
                                       .recognises = recognises,
                                       .read = read_tracy,
                                       .variables = POLYMAP_VARIABLES_TRACY};
