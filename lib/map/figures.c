/* The numbers that describe a map to its host. */
#include "map/reach.h"
#include "map/remarks.h"

#include <math.h>

static double figure_of(const polymap_map *map, polymap_figure figure)
{
    const pm_quality *quality = &map->quality;
    const double *tunes = map->optics.tunes;
    const bool is_wide = map->dimension > PM_RING_DIMENSION;
    if (figure >= POLYMAP_FIGURE_TUNE_3 && figure <= POLYMAP_FIGURE_TUNE_6)
        return is_wide ? tunes[2 + figure - POLYMAP_FIGURE_TUNE_3] : NAN;
    const double figures[] = {
        [POLYMAP_FIGURE_ERROR] = quality->error,
        [POLYMAP_FIGURE_DEFECT] = quality->defect,
        [POLYMAP_FIGURE_REGION_X] = quality->region[0],
        [POLYMAP_FIGURE_REGION_Y] = quality->region[1],
        [POLYMAP_FIGURE_REGION_DELTA] = quality->region[2],
        [POLYMAP_FIGURE_TUNE_X] = tunes[0],
        [POLYMAP_FIGURE_TUNE_Y] = tunes[1],
        [POLYMAP_FIGURE_TUNE_S] = is_wide          ? NAN
                                  : tunes[2] > 0.5 ? 1 - tunes[2]
                                                   : tunes[2],
        [POLYMAP_FIGURE_PAIRS_FITTED] = quality->pairs_fitted,
        [POLYMAP_FIGURE_PAIRS_HELD_OUT] = quality->pairs_held_out,
        [POLYMAP_FIGURE_PAIRS_DROPPED] = quality->pairs_dropped,
        [POLYMAP_FIGURE_LONGITUDINAL_ERROR] = pm_map_remarked_figure(map, PM_LONGITUDINAL_ERROR),
        [POLYMAP_FIGURE_OPERATIONS] = pm_program_operations(map->programs[POLYMAP_FORWARD]),
        [POLYMAP_FIGURE_REACH_X] = pm_reach_extent(map, 0),
        [POLYMAP_FIGURE_REACH_Y] = pm_reach_extent(map, 1),
        [POLYMAP_FIGURE_REACH_DELTA] = pm_reach_extent(map, 2),
    };
    return (size_t)figure < sizeof figures / sizeof *figures ? figures[figure] : NAN;
}

double polymap_map_figure(const polymap_map *map, polymap_figure figure)
{
    const pm_fpenv host = pm_fpenv_enter();
    const volatile double value = map ? figure_of(map, figure) : NAN;
    pm_fpenv_leave(host);
    return value;
}
