#include "paper/paper.h"

#include "base/checks.h"
#include "fit/taylor_input.h"
#include "map/frame.h"
#include "paper/actions.h"
#include "series/series.h"

#include <string.h>

static size_t factor_count(const polymap_map *map)
{
    (void)map;
    return POLYMAP_PAPER_FACTORS;
}

/* The host sees the factors in the coordinates in which the b-coefficients hold. */
static pm_paper unscaled(const polymap_map *map)
{
    pm_paper paper = *(const pm_paper *)map->data;
    paper.scale = 1;
    return paper;
}

static polymap_status emit(polymap_context *context, pm_program *program, pm_arena *arena,
                           const pm_paper *paper, int dimension, size_t factor, double sign)
{
    pm_paper_factor *kept = pm_arena_alloc(arena, 1, sizeof *kept);
    double *kick_terms = pm_doubles(arena, PM_PAPER_KICK_TERMS);
    if (!kept || !kick_terms)
        return pm_out_of_memory(context);
    *kept = pm_paper_factor_at(paper, dimension, (int)factor + 1, kick_terms);
    pm_emit_paper_factor(program, kept, sign);
    return POLYMAP_OK;
}

static polymap_status emit_scaled(polymap_context *context, pm_program *program, pm_arena *arena,
                                  const polymap_map *map, size_t factor, double sign)
{
    return emit(context, program, arena, map->data, map->dimension, factor, sign);
}

static polymap_status emit_factor(polymap_context *context, pm_program *program, pm_arena *arena,
                                  const polymap_map *map, size_t factor, double sign)
{
    const pm_paper paper = unscaled(map);
    return emit(context, program, arena, &paper, map->dimension, factor, sign);
}

static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    return pm_emit_framed(context, program, map, direction, emit_scaled, false);
}

/* The factors count as keeping what their input kept, though only through their order. */
static void describe(const polymap_map *map, pm_traits *traits)
{
    traits->keeps_exactly = false;
    traits->factor_scale = ((const pm_paper *)map->data)->scale;
}

static polymap_series *generator(const polymap_map *map, size_t factor)
{
    const pm_paper paper = unscaled(map);
    double kick_terms[PM_PAPER_KICK_TERMS];
    const pm_paper_factor own =
        pm_paper_factor_at(&paper, map->dimension, (int)factor + 1, kick_terms);
    pm_arena scratch = {0};
    double *work =
        pm_doubles(&scratch, PM_PAPER_WORK * pm_term_count(map->dimension, PM_PAPER_DEGREE));
    polymap_series *made = work ? pm_series_new(map->dimension, PM_PAPER_DEGREE) : NULL;
    if (made)
        pm_paper_generator(&own, made->algebra, made->terms, work);
    pm_arena_release(&scratch);
    return made;
}

static void code_coefficients(pm_codec *codec, polymap_map *map)
{
    pm_paper *paper = map->data;
    pm_code_numbers(codec, &paper->scale, 1);
    pm_codec_require(codec, paper->scale > 0, "the scale is not positive");
    pm_code_numbers(codec, paper->b, POLYMAP_PAPER_COEFFICIENTS);
}

static void code(pm_codec *codec, polymap_map *map)
{
    pm_code_framed(codec, map, code_coefficients);
}

static double effort(const polymap_map *map)
{
    (void)map;
    return 65536;
}

static polymap_status choose_order(polymap_context *context, const polymap_options *options,
                                   int own, int available, int *order)
{
    enum { PAPER_ORDER = 3 };
    PM_TRY(pm_choose_order(context, options, own, available, PAPER_ORDER, order));
    if (*order > PAPER_ORDER)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the paper's method has order %d; for order %d, use kicks", PAPER_ORDER,
                       *order);
    return POLYMAP_OK;
}

const pm_kind pm_paper_kind = {
    .method = POLYMAP_METHOD_PAPER,
    .tag = "PAPER",
    .name = "a map of the paper's factors",
    .data_size = sizeof(pm_paper),
    .compile = compile,
    .describe = describe,
    .factor_count = factor_count,
    .emit_factor = emit_factor,
    .generator = generator,
    .code = code,
    .effort = effort,
    .choose_order = choose_order,
    .from_taylor = pm_paper_from_taylor,
};
