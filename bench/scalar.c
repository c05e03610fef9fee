#include "kernel/scalar.h"

#include "baselines.h"
#include "map/map.h"

#define ALONE
#include "kernel/body.h"

void track_scalar(const polymap_map *map, double *rows, size_t count, int64_t turns)
{
    pm_lanes lanes = {.width = 1, .live = 1};
    for (double *row = rows; row < rows + count * DIMENSION; row += DIMENSION) {
        memcpy(lanes.registers, row, DIMENSION * sizeof *row);
        advance(map->programs[POLYMAP_FORWARD], NULL, turns, &lanes);
        memcpy(row, lanes.registers, DIMENSION * sizeof *row);
    }
}
