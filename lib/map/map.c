/* The life of a polynomial map, and what it tells of itself. */
#include "map/map.h"

#include "base/checks.h"
#include "map/compile.h"

#include <math.h>
#include <string.h>

/* A turn cannot be interrupted, so its length is limited: some 50000 maps of order 7. */
static const double most_cost = 1e9;

polymap_status pm_factor_frame_init(polymap_context *context, pm_factor_frame *frame,
                                    const pm_affine *affine, pm_matrix out_of,
                                    const pm_optics *optics)
{
    const int dimension = optics->dimension;
    const int kept_energy = optics->kept_energy;
    memcpy(frame->entrance, affine->entrance, sizeof frame->entrance);
    memcpy(frame->exit, affine->exit, sizeof frame->exit);
    const pm_matrix into = pm_matrix_multiply(pm_matrix_symplectic_inverse(out_of), affine->matrix);
    if (!pm_shears_from_matrix(into, dimension, kept_energy, &frame->into) ||
        !pm_shears_from_matrix(out_of, dimension, kept_energy, &frame->out_of))
        return pm_fail(context, POLYMAP_ENUMERIC, "the linear part of the map overflows");
    return POLYMAP_OK;
}

polymap_map *pm_map_new(polymap_method method, int dimension, polymap_variables variables)
{
    pm_arena arena = {0};
    polymap_map *map = pm_arena_alloc(&arena, 1, sizeof *map);
    if (!map)
        return NULL;
    atomic_init(&map->references, 1);
    map->arena = arena;
    map->method = method;
    map->dimension = dimension;
    map->variables = variables;
    map->optics.kept_energy = PM_NO_ENERGY;
    map->quality = (pm_quality){{NAN, NAN, NAN}, NAN, NAN, NAN, NAN, NAN};
    return map;
}

polymap_map *pm_map_share(const polymap_map *map)
{
    polymap_map *shared = (polymap_map *)map;
    atomic_fetch_add(&shared->references, 1);
    return shared;
}

void polymap_map_free(polymap_map *map)
{
    if (!map || atomic_fetch_sub(&map->references, 1) > 1)
        return;
    pm_program_free(map->programs[POLYMAP_FORWARD]);
    pm_program_free(map->programs[POLYMAP_BACKWARD]);
    for (size_t i = 0; i < map->part_count; i++)
        polymap_map_free(map->parts[i].map);
    pm_arena_release(&map->arena);
}

static bool generator_keeps(const polymap_map *map, int coordinate)
{
    for (size_t i = 0; i < pm_term_count(PM_ROOM, map->generator.degree); i++) {
        int exponents[PM_ROOM];
        if (map->generator.terms[i] != 0 &&
            polymap_term_exponents(NULL, PM_ROOM, i, exponents) == POLYMAP_OK &&
            exponents[pm_conjugate(coordinate)] > 0)
            return false;
    }
    return true;
}

/* As the linear motion sees it: callbacks are left out, and the paper's factors count as keeping
 * what their input kept. */
static bool keeps(const void *subject, int coordinate)
{
    const polymap_map *map = subject;
    switch (map->method) {
    case POLYMAP_METHOD_GENERATOR:
        return generator_keeps(map, coordinate);
    case POLYMAP_METHOD_RF:
        return false;
    case POLYMAP_METHOD_CALLBACK:
        return true;
    case POLYMAP_METHOD_CHAIN:
        for (size_t i = 0; i < map->part_count; i++)
            if (map->parts[i].repeats > 0 && !keeps(map->parts[i].map, coordinate))
                return false;
        return true;
    default:
        return map->optics.kept_energy == coordinate;
    }
}

static polymap_status sum_up_parts(polymap_context *context, polymap_map *map)
{
    map->has_callback = map->method == POLYMAP_METHOD_CALLBACK;
    map->keeps_energy = !map->has_callback && map->method != POLYMAP_METHOD_PAPER;
    for (size_t i = 0; i < map->part_count; i++) {
        const polymap_map *part = map->parts[i].map;
        map->has_callback = map->has_callback || part->has_callback;
        map->keeps_energy = map->keeps_energy && (part->keeps_energy || !map->parts[i].repeats);
        map->depth = part->depth >= map->depth ? part->depth + 1 : map->depth;
        map->cost += (part->cost + 1) * fmax(1, (double)map->parts[i].repeats);
    }
    if (map->depth > POLYMAP_MAX_CHAIN_DEPTH)
        return pm_fail(context, POLYMAP_ELIMIT, "chains may hold chains only %d deep",
                       POLYMAP_MAX_CHAIN_DEPTH);
    if (map->cost > most_cost)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "one turn of the chain takes %.2g operations, above the limit of %.2g",
                       map->cost, most_cost);
    return POLYMAP_OK;
}

static polymap_status finish(polymap_context *context, polymap_map *map)
{
    if (map->method == POLYMAP_METHOD_GENERATOR || map->method == POLYMAP_METHOD_RF)
        PM_TRY(pm_check_canonical(context, map->variables, "an exact kick or generator"));
    const bool has_optics = map->optics.dimension != 0;
    /* The limits come first, since they bound the walk through the parts. */
    PM_TRY(sum_up_parts(context, map));
    if (!has_optics)
        map->optics.kept_energy = pm_kept_energy(map->dimension, map->variables, keeps, map);
    map->keeps_energy = map->keeps_energy && map->optics.kept_energy != PM_NO_ENERGY;
    PM_TRY(pm_map_compile(context, map, POLYMAP_FORWARD));
    PM_TRY(pm_map_compile(context, map, POLYMAP_BACKWARD));
    if (map->method != POLYMAP_METHOD_CHAIN)
        map->cost = pm_program_operations(map->programs[POLYMAP_FORWARD]);
    if (!has_optics)
        pm_map_find_optics(map, map->optics.kept_energy);
    return POLYMAP_OK;
}

polymap_status pm_map_deliver(polymap_context *context, polymap_map *made, polymap_map **map)
{
    if (!made)
        return pm_out_of_memory(context);
    const polymap_status status = finish(context, made);
    if (status == POLYMAP_OK)
        *map = made;
    else
        polymap_map_free(made);
    return status;
}

int polymap_map_dimension(const polymap_map *map)
{
    return map ? map->dimension : 0;
}

int polymap_map_order(const polymap_map *map)
{
    return map ? map->order : 0;
}

polymap_method polymap_map_method(const polymap_map *map)
{
    return map ? map->method : POLYMAP_METHOD_KICKS;
}

polymap_variables polymap_map_variables(const polymap_map *map)
{
    return map ? map->variables : POLYMAP_VARIABLES_CANONICAL;
}

int polymap_map_keeps_energy(const polymap_map *map)
{
    return map && map->keeps_energy;
}

static double figure_of(const polymap_map *map, polymap_figure figure)
{
    const pm_quality *quality = &map->quality;
    const double *tunes = map->optics.tunes;
    const double figures[] = {
        [POLYMAP_FIGURE_ERROR] = quality->error,
        [POLYMAP_FIGURE_DEFECT] = quality->defect,
        [POLYMAP_FIGURE_REGION_X] = quality->region[0],
        [POLYMAP_FIGURE_REGION_Y] = quality->region[1],
        [POLYMAP_FIGURE_REGION_DELTA] = quality->region[2],
        [POLYMAP_FIGURE_TUNE_X] = tunes[0],
        [POLYMAP_FIGURE_TUNE_Y] = tunes[1],
        [POLYMAP_FIGURE_TUNE_S] = tunes[2] > 0.5 ? 1 - tunes[2] : tunes[2],
        [POLYMAP_FIGURE_PAIRS_FITTED] = quality->pairs_fitted,
        [POLYMAP_FIGURE_PAIRS_HELD_OUT] = quality->pairs_held_out,
        [POLYMAP_FIGURE_PAIRS_DROPPED] = quality->pairs_dropped,
        [POLYMAP_FIGURE_OPERATIONS] = pm_program_operations(map->programs[POLYMAP_FORWARD]),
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

polymap_status polymap_map_get_orbit(polymap_context *context, const polymap_map *map,
                                     double *orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, orbit);
    memcpy(orbit, map->orbit, (size_t)map->dimension * sizeof *orbit);
    return POLYMAP_OK;
}

polymap_status pm_map_program(polymap_context *context, const polymap_map *map,
                              polymap_direction direction, const pm_program **program)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_direction(context, direction));
    *program = map->programs[direction];
    if (!*program)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "the map cannot go backward: a callback in it has no backward function");
    return POLYMAP_OK;
}
