/* A map's factors one by one, and the paper's factors from plain arrays. */
#include "base/checks.h"
#include "map/compile.h"
#include "map/kick.h"
#include "map/paper_factors.h"
#include "series/series.h"

#include <string.h>

size_t polymap_map_factor_count(const polymap_map *map)
{
    if (!map)
        return 0;
    if (map->method == POLYMAP_METHOD_PAPER)
        return POLYMAP_PAPER_FACTORS;
    return map->method == POLYMAP_METHOD_GENERATOR ? 1 : map->kick_count;
}

polymap_status polymap_map_get_factor_frame(polymap_context *context, const polymap_map *map,
                                            double *entrance, double *into, double *out_of,
                                            double *exit_orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    if (map->method > POLYMAP_METHOD_GENERATOR)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "a chain, an RF kick or a callback has no factors of its own");
    pm_call call = pm_enter(context);
    const size_t bytes = (size_t)map->dimension * sizeof(double);
    /* The paper's coefficients hold in scaled coordinates, so its factors are shown in those. */
    const double scale = map->method == POLYMAP_METHOD_PAPER ? map->paper.scale : 1;
    pm_matrix steps[2] = {pm_shears_matrix(&map->frame.into, map->dimension),
                          pm_shears_matrix(&map->frame.out_of, map->dimension)};
    for (int i = 0; i < map->dimension; i++)
        for (int j = 0; j < map->dimension; j++) {
            steps[0].at[i][j] *= scale;
            steps[1].at[i][j] /= scale;
        }
    if (entrance)
        memcpy(entrance, map->frame.entrance, bytes);
    if (into)
        pm_matrix_to_rows(steps[0], map->dimension, into);
    if (out_of)
        pm_matrix_to_rows(steps[1], map->dimension, out_of);
    if (exit_orbit)
        memcpy(exit_orbit, map->frame.exit, bytes);
    return pm_leave(&call, POLYMAP_OK);
}

polymap_status polymap_map_get_paper_coefficients(polymap_context *context, const polymap_map *map,
                                                  double *b)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, b);
    if (map->method != POLYMAP_METHOD_PAPER)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "the map was not made by the paper's method");
    memcpy(b, map->paper.b, sizeof map->paper.b);
    return POLYMAP_OK;
}

/* A map that holds the paper's factors alone, with no scale, and is never compiled. */
static polymap_status bare_paper(pm_call *call, int dimension, const double *b,
                                 const polymap_map **map)
{
    PM_REQUIRE(call->context, b);
    PM_TRY(pm_check_finite(call->context, "the b-coefficients", b, POLYMAP_PAPER_COEFFICIENTS));
    polymap_map *bare = pm_arena_alloc(&call->scratch, 1, sizeof *bare);
    if (!bare)
        return pm_out_of_memory(call->context);
    bare->method = POLYMAP_METHOD_PAPER;
    bare->dimension = dimension;
    bare->paper.scale = 1;
    memcpy(bare->paper.b, b, sizeof bare->paper.b);
    *map = bare;
    return POLYMAP_OK;
}

static polymap_status select_factor(pm_call *call, const polymap_map **map, size_t factor)
{
    if (!*map)
        return pm_fail(call->context, POLYMAP_EINVAL, "the argument 'map' is NULL");
    if (factor >= polymap_map_factor_count(*map))
        return pm_fail(call->context, POLYMAP_EINVAL, "there is no factor %zu: the map has %zu",
                       factor, polymap_map_factor_count(*map));
    if ((*map)->method == POLYMAP_METHOD_PAPER)
        return bare_paper(call, (*map)->dimension, (*map)->paper.b, map);
    return POLYMAP_OK;
}

static polymap_status make_generator(pm_call *call, const polymap_map *map, size_t factor,
                                     polymap_series **generator)
{
    PM_REQUIRE(call->context, generator);
    PM_TRY(select_factor(call, &map, factor));
    const bool paper = map->method == POLYMAP_METHOD_PAPER;
    const bool kicks = map->method == POLYMAP_METHOD_KICKS;
    const int own_degree = kicks ? map->kicks[factor].degree : map->generator.degree;
    double *work = pm_doubles(&call->scratch,
                              PM_PAPER_WORK * pm_term_count(PM_PAPER_DIMENSION, PM_PAPER_DEGREE));
    polymap_series *made =
        work ? pm_series_new(map->dimension, paper ? PM_PAPER_DEGREE : own_degree) : NULL;
    if (!made)
        return pm_out_of_memory(call->context);
    if (paper) {
        double kick_terms[PM_PAPER_KICK_TERMS];
        const pm_paper_factor own =
            pm_paper_factor_at(&map->paper, map->dimension, (int)factor + 1, kick_terms);
        pm_paper_generator(&own, made->algebra, made->terms, work);
    } else if (kicks) {
        pm_kick_generator(&map->kicks[factor], made->algebra, made->terms);
    } else {
        pm_series_copy(map->generator.terms, made->algebra.count, made->terms, made->algebra.count);
    }
    *generator = made;
    return POLYMAP_OK;
}

static polymap_status apply_factor(pm_call *call, const polymap_map *map, size_t factor,
                                   polymap_direction direction, double *point)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, point);
    PM_TRY(pm_check_direction(context, direction));
    PM_TRY(select_factor(call, &map, factor));
    pm_program *program = pm_program_new(map->dimension);
    if (!program)
        return pm_out_of_memory(context);
    polymap_status status =
        pm_emit_factor(context, program, &call->scratch, map, factor, direction);
    if (status == POLYMAP_OK && !pm_program_finish(program))
        status = pm_out_of_memory(context);
    if (status == POLYMAP_OK)
        pm_program_apply(context, program, point, 1);
    pm_program_free(program);
    return status;
}

polymap_status polymap_map_factor_generator(polymap_context *context, const polymap_map *map,
                                            size_t factor, polymap_series **generator)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, make_generator(&call, map, factor, generator));
}

polymap_status polymap_map_factor_apply(polymap_context *context, const polymap_map *map,
                                        size_t factor, polymap_direction direction, double *point)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, apply_factor(&call, map, factor, direction, point));
}

static polymap_status select_paper(pm_call *call, const double *b, int factor,
                                   const polymap_map **map)
{
    PM_TRY(pm_check_range(call->context, "the factor", factor, 1, POLYMAP_PAPER_FACTORS));
    return bare_paper(call, PM_PAPER_DIMENSION, b, map);
}

polymap_status polymap_paper_generator(polymap_context *context, const double *b, int factor,
                                       polymap_series **generator)
{
    pm_call call = pm_enter(context);
    const polymap_map *map = NULL;
    polymap_status status = select_paper(&call, b, factor, &map);
    if (status == POLYMAP_OK)
        status = make_generator(&call, map, (size_t)factor - 1, generator);
    return pm_leave(&call, status);
}

polymap_status polymap_paper_apply(polymap_context *context, const double *b, int factor,
                                   polymap_direction direction, double *point)
{
    pm_call call = pm_enter(context);
    const polymap_map *map = NULL;
    polymap_status status = select_paper(&call, b, factor, &map);
    if (status == POLYMAP_OK)
        status = apply_factor(&call, map, (size_t)factor - 1, direction, point);
    return pm_leave(&call, status);
}
