#include "kernel/scalar.h"

#include "baselines.h"
#include "map/map.h"

#define GROUP 1
#define GROUPS 1
#define KERNEL scalar_kernel
#define NAME "scalar"
#define FEW 1
#include "kernel/body.h"

void track_scalar(const polymap_map *map, double *rows, size_t count, int64_t turns)
{
    pm_lanes lanes = {.width = 1, .live = 1};
    for (double *row = rows; row < rows + count * DIMENSION; row += DIMENSION) {
        memcpy(lanes.registers, row, DIMENSION * sizeof *row);
        scalar_kernel.advance_one(map->programs[POLYMAP_FORWARD], NULL, turns, &lanes);
        memcpy(row, lanes.registers, DIMENSION * sizeof *row);
    }
}
