#include "kicks/kicks.h"

#include "fit/taylor_input.h"
#include "kicks/kick.h"
#include "map/frame.h"
#include "series/series.h"

#include <math.h>

enum { MOST_KICKS = 1 << 12 };

size_t pm_kick_count(const polymap_map *map)
{
    return ((const pm_kick_list *)map->data)->count;
}

static const pm_kick *kick_at(const polymap_map *map, size_t factor)
{
    return &((const pm_kick_list *)map->data)->kicks[factor];
}

static polymap_status emit_factor(polymap_context *context, pm_program *program, pm_arena *arena,
                                  const polymap_map *map, size_t factor, double sign)
{
    (void)context, (void)arena;
    pm_emit_kick(program, kick_at(map, factor), sign);
    return POLYMAP_OK;
}

polymap_series *pm_kicks_generator(const polymap_map *map, size_t factor)
{
    const pm_kick *kick = kick_at(map, factor);
    polymap_series *made = pm_series_new(map->dimension, kick->degree);
    if (made)
        pm_kick_generator(kick, made->algebra, made->terms);
    return made;
}

static void code_kicks(pm_codec *codec, polymap_map *map)
{
    pm_kick_list *list = map->data;
    const int planes = map->dimension / 2;
    const int knobs = map->knobs.count;
    const size_t count = (size_t)pm_code_integer(codec, (int)list->count, 0, MOST_KICKS);
    if (pm_is_reading(codec)) {
        list->kicks = pm_codec_reserve(codec, map, count, sizeof *list->kicks, 4);
        list->count = list->kicks ? count : 0;
    }
    for (size_t j = 0; j < list->count && !codec->problem; j++) {
        pm_kick *kick = &list->kicks[j];
        pm_code_field(codec, &kick->degree, 1, pm_highest_kick_order(map->dimension + knobs) + 1);
        for (int k = 0; k < planes; k++) {
            const bool swapped = pm_code_integer(codec, kick->swapped[k], 0, 1);
            pm_code_numbers(codec, &kick->tilts[k], 1);
            if (codec->source) {
                kick->planes = planes;
                kick->knobs = knobs;
                kick->swapped[k] = swapped;
            }
        }
        pm_code_array(codec, map, &kick->terms, pm_term_count(planes + knobs, kick->degree));
    }
}

static void code(pm_codec *codec, polymap_map *map)
{
    pm_code_framed(codec, map, code_kicks);
}

double pm_kicks_effort(const polymap_map *map)
{
    const double kick = 512;
    return kick * (double)pm_kick_count(map);
}

static polymap_status choose_order(polymap_context *context, const polymap_options *options,
                                   int own, int available, int *order)
{
    const int usual = options->tolerance > 0 ? POLYMAP_MAX_KICK_ORDER : PM_DEFAULT_ORDER;
    return pm_choose_order(context, options, own, available, usual, order);
}

const pm_kind pm_kicks_kind = {
    .method = POLYMAP_METHOD_KICKS,
    .tag = "KICKS",
    .name = "a map of kicks",
    .has_any_dimension = true,
    .data_size = sizeof(pm_kick_list),
    .compile = pm_compile_framed,
    .factor_count = pm_kick_count,
    .emit_factor = emit_factor,
    .generator = pm_kicks_generator,
    .code = code,
    .effort = pm_kicks_effort,
    .choose_order = choose_order,
    .from_taylor = pm_kicks_from_taylor,
    .from_pairs = pm_kicks_from_pairs,
    .points_wanted = pm_kicks_points_wanted,
};
