/* An aperture: a rectangle or an ellipse. */
#include "base/checks.h"
#include "map/codec.h"
#include "map/deliver.h"
#include "stages/stages.h"

#include <math.h>

typedef struct {
    int shape;
    double half_widths[2], centre[2];
} outline;

enum { MARGIN = PM_FIRST_SCRATCH, DISTANCE, OTHER };

/* The root of a negative margin is NaN, which marks the loss. Any other root adds -0 to x, and that
 * changes no number. */
static void emit_loss(pm_program *program)
{
    pm_emit_root(program, MARGIN, MARGIN);
    pm_emit_scale_add(program, 0, -0.0, MARGIN, 0);
}

static bool limits(const polymap_map *map, int plane)
{
    const outline *wall = map->data;
    return 2 * plane < map->dimension && isfinite(wall->half_widths[plane]);
}

/* The margin is (w - d) (w + d), whose sign no rounding can change. */
static void emit_sides(pm_program *program, const outline *wall, int plane)
{
    pm_emit_offset(program, DISTANCE, 2 * plane, -wall->centre[plane]);
    pm_emit_scale(program, OTHER, -1, DISTANCE);
    pm_emit_offset(program, OTHER, OTHER, wall->half_widths[plane]);
    pm_emit_offset(program, DISTANCE, DISTANCE, wall->half_widths[plane]);
    pm_emit_multiply(program, MARGIN, DISTANCE, OTHER);
    emit_loss(program);
}

static void emit_ellipse(pm_program *program, const outline *wall)
{
    pm_emit_constant(program, MARGIN, -1);
    for (int plane = 0; plane < 2; plane++) {
        pm_emit_offset(program, DISTANCE, 2 * plane, -wall->centre[plane]);
        pm_emit_scale(program, DISTANCE, 1 / wall->half_widths[plane], DISTANCE);
        pm_emit_multiply_add(program, MARGIN, DISTANCE, DISTANCE, MARGIN);
    }
    pm_emit_scale(program, MARGIN, -1, MARGIN);
    emit_loss(program);
}

static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    (void)context;
    (void)direction;
    const outline *wall = map->data;
    if (wall->shape == POLYMAP_SHAPE_ELLIPSE && limits(map, 0) && limits(map, 1)) {
        emit_ellipse(program, wall);
        return POLYMAP_OK;
    }
    for (int plane = 0; plane < 2; plane++)
        if (limits(map, plane))
            emit_sides(program, wall, plane);
    return POLYMAP_OK;
}

static void describe(const polymap_map *map, pm_traits *traits)
{
    for (int k = PM_LONGITUDINAL; k < map->dimension; k++)
        traits->keeps[k] = true;
    if (limits(map, 0) || limits(map, 1))
        traits->effects = POLYMAP_EFFECT_APERTURE;
}

/* Beyond these, a margin would overflow or vanish. */
static bool is_a_width(double width)
{
    return width >= 1e-100 && (width <= 1e100 || isinf(width));
}

static void code(pm_codec *codec, polymap_map *map)
{
    outline *wall = map->data;
    pm_code_field(codec, &wall->shape, 0, POLYMAP_SHAPE_ELLIPSE);
    pm_code_figures(codec, wall->half_widths, 2);
    pm_code_numbers(codec, wall->centre, 2);
    pm_codec_require(codec, is_a_width(wall->half_widths[0]) && is_a_width(wall->half_widths[1]),
                     "an aperture has no width");
}

const pm_kind pm_aperture_kind = {
    .method = POLYMAP_METHOD_APERTURE,
    .tag = "APERTURE",
    .name = "an aperture",
    .data_size = sizeof(outline),
    .compile = compile,
    .describe = describe,
    .code = code,
};

static polymap_status make_aperture(polymap_context *context, int dimension,
                                    polymap_variables variables, outline wall, polymap_map **map)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_at_most_six(context, dimension, "an aperture stage"));
    PM_TRY(pm_check_variables(context, variables));
    PM_TRY(pm_check_range(context, "the shape", wall.shape, 0, POLYMAP_SHAPE_ELLIPSE));
    PM_TRY(pm_check_finite(context, "an aperture's centre", wall.centre, 2));
    if (!is_a_width(wall.half_widths[0]) || !is_a_width(wall.half_widths[1]))
        return pm_fail(context, POLYMAP_EINVAL,
                       "an aperture's half-widths must be positive (1e-100 to 1e100, or "
                       "infinite), not %g,%g",
                       wall.half_widths[0], wall.half_widths[1]);
    polymap_map *made = pm_map_new(&pm_aperture_kind, dimension, variables);
    if (made) {
        *(outline *)made->data = wall;
        for (int q = 0; q < pm_transverse(dimension); q += 2)
            made->orbit[q] = wall.centre[q / 2];
    }
    return pm_map_deliver(context, made, map);
}

polymap_status polymap_map_aperture_stage(polymap_context *context, int dimension,
                                          polymap_variables variables, polymap_shape shape,
                                          double x, double y, double centre_x, double centre_y,
                                          polymap_map **map)
{
    pm_call call = pm_enter(context);
    const outline wall = {(int)shape, {x, y}, {centre_x, centre_y}};
    return pm_leave(&call, make_aperture(context, dimension, variables, wall, map));
}
