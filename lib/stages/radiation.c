#include "stages/radiation.h"

#include "base/checks.h"
#include "map/codec.h"
#include "map/deliver.h"
#include "stages/stages.h"

#include <math.h>
#include <string.h>

enum { DEVIATIONS = PM_FIRST_SCRATCH, NORMALS = DEVIATIONS + PM_ROOM };

static bool has_entries(const double *row, int count)
{
    for (int j = 0; j < count; j++)
        if (row[j] != 0)
            return true;
    return false;
}

static bool damps(const polymap_map *map)
{
    const pm_radiation *stage = map->data;
    for (int i = 0; i < map->dimension; i++)
        if (has_entries(stage->changes[POLYMAP_FORWARD][i], map->dimension))
            return true;
    return false;
}

/* Adds a matrix times the registers from `first` on to the coordinates. */
static void emit_product(pm_program *program, const double (*matrix)[PM_ROOM], int rows,
                         int columns, int first)
{
    for (int j = 0; j < columns; j++)
        for (int i = 0; i < rows; i++)
            if (matrix[i][j] != 0)
                pm_emit_scale_add(program, i, matrix[i][j], first + j, i);
}

static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    (void)context;
    const pm_radiation *stage = map->data;
    const int dimension = map->dimension;
    for (int k = 0; k < dimension; k++) {
        const double centre =
            stage->entrance[k] + (direction == POLYMAP_FORWARD ? 0 : stage->shift[k]);
        if (damps(map))
            pm_emit_offset(program, DEVIATIONS + k, k, -centre);
        if (stage->shift[k] != 0)
            pm_emit_offset(program, k, k, pm_sign_of(direction) * stage->shift[k]);
    }
    if (damps(map))
        emit_product(program, stage->changes[direction], dimension, dimension, DEVIATIONS);
    for (int j = 0; j < stage->normals; j += 2)
        pm_emit_noise(program, NORMALS + j);
    emit_product(program, stage->noise, dimension, stage->normals, NORMALS);
    return POLYMAP_OK;
}

static void describe(const polymap_map *map, pm_traits *traits)
{
    const pm_radiation *stage = map->data;
    for (int k = PM_LONGITUDINAL; k < map->dimension; k++)
        traits->keeps[k] = stage->shift[k] == 0 &&
                           !has_entries(stage->changes[POLYMAP_FORWARD][k], map->dimension) &&
                           !has_entries(stage->noise[k], stage->normals);
    traits->is_one_way = stage->normals > 0;
    traits->effects =
        (damps(map) ? POLYMAP_EFFECT_DAMPING : 0) | (stage->normals > 0 ? POLYMAP_EFFECT_NOISE : 0);
}

static void code(pm_codec *codec, polymap_map *map)
{
    pm_radiation *stage = map->data;
    const size_t dimension = (size_t)map->dimension;
    pm_code_numbers(codec, stage->entrance, dimension);
    pm_code_numbers(codec, stage->shift, dimension);
    for (size_t direction = 0; direction < 2; direction++)
        for (size_t i = 0; i < dimension; i++)
            pm_code_numbers(codec, stage->changes[direction][i], dimension);
    pm_code_field(codec, &stage->normals, 0, map->dimension);
    for (size_t i = 0; i < dimension; i++)
        pm_code_numbers(codec, stage->noise[i], (size_t)stage->normals);
}

const pm_kind pm_radiation_kind = {
    .method = POLYMAP_METHOD_RADIATION,
    .tag = "RADIATE",
    .name = "a radiation stage",
    .data_size = sizeof(pm_radiation),
    .compile = compile,
    .describe = describe,
    .code = code,
};

polymap_status pm_radiation_map(polymap_context *context, int dimension,
                                polymap_variables variables, const pm_radiation *stage,
                                polymap_map **map)
{
    polymap_map *made = pm_map_new(&pm_radiation_kind, dimension, variables);
    if (made) {
        *(pm_radiation *)made->data = *stage;
        memcpy(made->orbit, stage->entrance, sizeof made->orbit);
    }
    return pm_map_deliver(context, made, map);
}

static polymap_status make_stage(polymap_context *context, int dimension,
                                 polymap_variables variables, const double *entrance,
                                 const double *exit_orbit, const double *damping,
                                 const double *diffusion, polymap_map **map)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_at_most_six(context, dimension, "a radiation stage"));
    PM_TRY(pm_check_variables(context, variables));
    pm_radiation stage = {0};
    for (int k = 0; k < dimension; k++) {
        stage.entrance[k] = entrance ? entrance[k] : 0;
        stage.shift[k] = (exit_orbit ? exit_orbit[k] : 0) - stage.entrance[k];
    }
    PM_TRY(pm_check_finite(context, "a radiation stage's orbits", stage.shift, PM_ROOM));
    if (damping)
        PM_TRY(pm_set_damping(context, pm_matrix_from_rows(dimension, damping), &stage));
    if (diffusion)
        PM_TRY(pm_set_diffusion(context, pm_matrix_from_rows(dimension, diffusion), &stage));
    return pm_radiation_map(context, dimension, variables, &stage, map);
}

polymap_status polymap_map_radiation_stage(polymap_context *context, int dimension,
                                           polymap_variables variables, const double *entrance,
                                           const double *exit_orbit, const double *damping,
                                           const double *diffusion, polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, make_stage(context, dimension, variables, entrance, exit_orbit, damping,
                                      diffusion, map));
}
