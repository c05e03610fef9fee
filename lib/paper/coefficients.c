/* The factors of eq. 27 as plain arrays of b28..b209. */
#include "base/checks.h"
#include "map/map.h"
#include "paper/generators.h"
#include "paper/paper.h"

#include <string.h>

polymap_status polymap_map_get_paper_coefficients(polymap_context *context, const polymap_map *map,
                                                  double *b)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, b);
    if (map->kind != &pm_paper_kind)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "the map was not made by the paper's method");
    const pm_paper *paper = map->data;
    memcpy(b, paper->b, sizeof paper->b);
    return POLYMAP_OK;
}

/* Makes `bare` a map of the factors alone, which is never compiled. */
static polymap_status hold(polymap_context *context, const double *b, int factor, pm_paper *paper,
                           polymap_map *bare)
{
    pm_begin(context);
    PM_TRY(pm_check_range(context, "the factor", factor, 1, POLYMAP_PAPER_FACTORS));
    PM_REQUIRE(context, b);
    PM_TRY(pm_check_finite(context, "the b-coefficients", b, POLYMAP_PAPER_COEFFICIENTS));
    memcpy(paper->b, b, sizeof paper->b);
    bare->kind = &pm_paper_kind;
    bare->data = paper;
    bare->dimension = PM_PAPER_DIMENSION;
    return POLYMAP_OK;
}

polymap_status polymap_paper_generator(polymap_context *context, const double *b, int factor,
                                       polymap_series **generator)
{
    pm_paper paper = {.scale = 1};
    polymap_map bare = {0};
    PM_TRY(hold(context, b, factor, &paper, &bare));
    return polymap_map_factor_generator(context, &bare, (size_t)factor - 1, generator);
}

polymap_status polymap_paper_apply(polymap_context *context, const double *b, int factor,
                                   polymap_direction direction, double *point)
{
    pm_paper paper = {.scale = 1};
    polymap_map bare = {0};
    PM_TRY(hold(context, b, factor, &paper, &bare));
    return polymap_map_factor_apply(context, &bare, (size_t)factor - 1, direction, point);
}
