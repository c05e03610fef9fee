#include "formats/da_block.h"
#include "formats/format.h"

static bool recognises(const char *line)
{
    return pm_take(&line, "tpsa , no =");
}

static polymap_status read_tracy(pm_listing *listing)
{
    return pm_read_da_maps(listing, POLYMAP_VARIABLES_TRACY);
}

const pm_map_format pm_tracy_format = {"tracy", PM_ABOUT_CLOSED_ORBIT,  recognises, read_tracy,
                                       NULL,    POLYMAP_VARIABLES_TRACY};
