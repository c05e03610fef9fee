#include "kernel/derivatives.h"
#include "map/map.h"

static polymap_status find_jacobian(polymap_context *context, const polymap_map *map,
                                    polymap_direction direction, const double *point,
                                    double *jacobian, double *image)
{
    const pm_program *program = NULL;
    PM_TRY(pm_map_program(context, map, direction, &program));
    PM_REQUIRE(context, point);
    PM_REQUIRE(context, jacobian);
    if (map->has_callback)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "a map with a callback has no Jacobian");
    const size_t dimension = (size_t)map->dimension;
    double moved[PM_ROOM];
    pm_matrix matrix;
    pm_series_copy(point, dimension, moved, dimension);
    pm_program_linearise(program, moved, &matrix);
    pm_matrix_to_rows(matrix, map->dimension, jacobian);
    if (image)
        pm_series_copy(moved, dimension, image, dimension);
    return POLYMAP_OK;
}

polymap_status polymap_map_jacobian(polymap_context *context, const polymap_map *map,
                                    polymap_direction direction, const double *point,
                                    double *jacobian, double *image)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, find_jacobian(context, map, direction, point, jacobian, image));
}
