/* Kicks whose polynomials hold knobs too, as a kind of map. */
#include "kicks/kick.h"
#include "kicks/kicks.h"
#include "map/frame.h"
#include "series/series.h"

#include <math.h>

static void emit_knobs(pm_program *program, const polymap_map *map)
{
    for (int k = 0; k < map->knobs.count; k++)
        pm_emit_knob(program, k, map->knobs.at[k].centre);
}

static polymap_status compile_with_knobs(polymap_context *context, pm_program *program,
                                         polymap_map *map, polymap_direction direction)
{
    emit_knobs(program, map);
    return pm_emit_framed(context, program, map, direction, pm_kicks_kind.emit_factor, true);
}

static polymap_status emit_factor_with_knobs(polymap_context *context, pm_program *program,
                                             pm_arena *arena, const polymap_map *map, size_t factor,
                                             double sign)
{
    emit_knobs(program, map);
    return pm_kicks_kind.emit_factor(context, program, arena, map, factor, sign);
}

static void fix_kick(const pm_kick *kick, const double *deviations, double *terms)
{
    const int variables = pm_kick_variables(kick);
    for (size_t i = pm_term_count(variables, kick->degree); i-- > 0;) {
        double term = kick->terms[i];
        if (term == 0)
            continue;
        int powers[PM_ROOM];
        pm_term_exponents(variables, i, powers);
        for (int k = 0; k < kick->knobs; k++)
            for (int n = 0; n < powers[kick->planes + k]; n++)
                term *= deviations[k];
        terms[pm_term_index(kick->planes, powers)] += term;
    }
    for (size_t i = 0; i < pm_term_count(kick->planes, kick->degree); i++)
        terms[i] = pm_leave_room_for_exponent(terms[i]);
}

static polymap_map *fix_knobs(const polymap_map *map, const double *values)
{
    double deviations[PM_MOST_KNOBS] = {0};
    for (int k = 0; k < map->knobs.count; k++)
        deviations[k] = values[k] - map->knobs.at[k].centre;
    polymap_map *made = pm_map_new(&pm_kicks_kind, map->dimension, map->variables);
    if (!made)
        return NULL;
    made->frame = map->frame;
    pm_kick_list *list = made->data;
    list->kicks = pm_arena_alloc(&made->arena, pm_kick_count(map), sizeof *list->kicks);
    for (; list->kicks && list->count < pm_kick_count(map); list->count++) {
        const pm_kick *kick = &((const pm_kick_list *)map->data)->kicks[list->count];
        pm_kick *fixed = &list->kicks[list->count];
        *fixed = *kick;
        fixed->knobs = 0;
        fixed->terms = pm_doubles(&made->arena, pm_term_count(kick->planes, kick->degree));
        if (fixed->terms)
            fix_kick(kick, deviations, fixed->terms);
    }
    if (!made->arena.failed)
        return made;
    polymap_map_free(made);
    return NULL;
}

static void code_with_knobs(pm_codec *codec, polymap_map *map)
{
    pm_code_field(codec, &map->knobs.count, 1, PM_ROOM - map->dimension);
    for (int k = 0; k < map->knobs.count && !codec->problem; k++) {
        pm_knob *knob = &map->knobs.at[k];
        const char *name = knob->name;
        pm_code_text(codec, map, &name);
        pm_codec_require(codec, codec->problem || pm_is_knob_name(name),
                         "a knob has a name that cannot be");
        if (pm_is_reading(codec))
            pm_format(knob->name, sizeof knob->name, "%s", name);
        pm_code_numbers(codec, &knob->centre, 1);
        pm_code_figures(codec, &knob->half_width, 1);
        pm_codec_require(codec, isgreater(knob->half_width, 0.0), "a knob has no range");
    }
    if (!codec->problem)
        pm_kicks_kind.code(codec, map);
}

const pm_kind pm_knob_kicks_kind = {
    .method = POLYMAP_METHOD_KICKS,
    .tag = "KNOBS",
    .name = "a map of kicks with knobs",
    .has_any_dimension = true,
    .data_size = sizeof(pm_kick_list),
    .compile = compile_with_knobs,
    .factor_count = pm_kick_count,
    .emit_factor = emit_factor_with_knobs,
    .generator = pm_kicks_generator,
    .fix_knobs = fix_knobs,
    .code = code_with_knobs,
    .effort = pm_kicks_effort,
};
