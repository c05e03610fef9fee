#include "support/electron_ring.h"

const double electron_turns[3] = {60, 90, 40}, electron_sizes[3] = {2e-8, 3e-9, 4e-4};
const double electron_voltage = 4e-3, electron_wavenumber = -8;

polymap_status electron_ring(polymap_context *context, polymap_map **map)
{
    polymap_map *parts[3] = {NULL};
    polymap_status status = specimen_map(context, SPECIMEN_COASTING, &parts[0]);
    THEN(status, polymap_map_rf_kick(context, POLYMAP_VARIABLES_MADX, electron_voltage,
                                     electron_wavenumber, 0, 0, &parts[1]));
    THEN(status, polymap_map_chain(context, (const polymap_map **)parts, NULL, 2, &parts[2]));
    THEN(status,
         polymap_map_chain(context, (const polymap_map **)&parts[2], (int64_t[]){2}, 1, map));
    for (int i = 0; i < 3; i++)
        polymap_map_free(parts[i]);
    return status;
}

polymap_status radiating_ring(polymap_context *context, polymap_map **map)
{
    const polymap_variables variables = POLYMAP_VARIABLES_MADX;
    polymap_map *parts[4] = {NULL};
    polymap_status status = electron_ring(context, &parts[3]);
    THEN(status,
         polymap_map_radiate(context, parts[3], 1e-3, electron_turns, electron_sizes, &parts[0]));
    THEN(status, polymap_map_aperture_stage(context, 6, variables, POLYMAP_SHAPE_ELLIPSE, 8e-3,
                                            4e-3, 1e-4, 0, &parts[1]));
    THEN(status, polymap_map_aperture_stage(context, 6, variables, POLYMAP_SHAPE_RECTANGLE, 6e-3,
                                            5e-3, 0, -1e-4, &parts[2]));
    THEN(status, polymap_map_chain(context, (const polymap_map **)parts, NULL, 3, map));
    for (int i = 0; i < 4; i++)
        polymap_map_free(parts[i]);
    return status;
}
