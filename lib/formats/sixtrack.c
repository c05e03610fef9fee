/* SixTrack's fort.18 has a block for every variable, and those of the knobs are named SMIDA. */
#include "formats/da_block.h"
#include "formats/format.h"

static bool recognises(const char *line)
{
    return pm_take(&line, "x 1 , no =");
}

static polymap_status read_sixtrack(pm_listing *listing)
{
    int blocks_left = 0;
    pm_da_header header = {0};
    while (pm_next_line(listing)) {
        if (!pm_is_da_header(listing->line))
            continue;
        const int earlier = header.variables;
        PM_TRY(pm_read_da_header(listing, &header));
        if (recognises(listing->line) != (blocks_left == 0) ||
            (blocks_left > 0 && header.variables != earlier))
            return pm_expected(listing, "a block for each variable, beginning with X 1");
        if (blocks_left == 0) {
            PM_TRY(pm_begin_map(listing, 0, POLYMAP_VARIABLES_SIXTRACK, (pm_field){0}));
            pm_last_map(listing)->order = header.order;
            blocks_left = header.variables;
        }
        pm_listed_map *map = pm_last_map(listing);
        const bool knob = pm_find(listing->line, "smida");
        const int output = knob ? -1 : map->dimension++;
        map->knobs += knob;
        blocks_left--;
        if (map->dimension > PM_RING_DIMENSION || map->knobs > POLYMAP_MAX_KNOBS ||
            (blocks_left == 0 && (map->dimension < 2 || map->dimension == 3)))
            return pm_expected(listing, "2, 4, 5 or 6 phase-space variables, and at most 10 knobs");
        PM_TRY(pm_read_da_block(listing, header, output, true));
    }
    return blocks_left > 0 ? pm_expected(listing, "a block for each variable") : POLYMAP_OK;
}

const pm_map_format pm_sixtrack_format = {.name = "sixtrack",
                                          .expansion = PM_ABOUT_CLOSED_ORBIT,
                                          .recognises = recognises,
                                          .read = read_sixtrack,
                                          .variables = POLYMAP_VARIABLES_SIXTRACK};
