#include "effects.h"

#include "knobs.h"
#include "maps.h"
#include "options.h"
#include "report.h"

#include <string.h>

static const struct {
    const char *name;
    int bit;
} effects[] = {{"damping", POLYMAP_EFFECT_DAMPING},
               {"noise", POLYMAP_EFFECT_NOISE},
               {"aperture", POLYMAP_EFFECT_APERTURE}};

static int effect_named(const char *text, size_t length)
{
    for (size_t i = 0; i < COUNT_OF(effects); i++)
        if (strlen(effects[i].name) == length && strncmp(text, effects[i].name, length) == 0)
            return effects[i].bit;
    misuse("--without takes damping, noise or aperture, with commas between, not '%s'",
           text_of(WITHOUT));
}

polymap_map *load_ring(const char *path)
{
    int unwanted = 0;
    for (const char *text = text_of(WITHOUT); text;) {
        const size_t length = strcspn(text, ",");
        unwanted |= effect_named(text, length);
        text = text[length] ? text + length + 1 : NULL;
    }
    polymap_map *whole = prepare_knobs(load_map(path));
    if (!(polymap_map_effects(whole) & unwanted)) {
        no_effect(WITHOUT, "on a map that lacks what it names");
        return whole;
    }
    polymap_map *rest = NULL;
    check(polymap_map_without(context, whole, unwanted, &rest));
    polymap_map_free(whole);
    return rest;
}

bool has_noise(const polymap_map *map)
{
    return polymap_map_effects(map) & POLYMAP_EFFECT_NOISE;
}

void report_effects(json_t *report, const polymap_map *map)
{
    if (!polymap_map_effects(map))
        return;
    json_t *names = json_array();
    for (size_t i = 0; i < COUNT_OF(effects); i++)
        if (polymap_map_effects(map) & effects[i].bit)
            json_array_append_new(names, json_string(effects[i].name));
    json_object_set_new(report, "effects", names);
    const size_t planes = (size_t)polymap_map_dimension(map) / 2;
    double values[3];
    /* A part of a ring has neither. */
    if (polymap_map_get_equilibrium(NULL, map, values, NULL, NULL) != POLYMAP_OK)
        return;
    json_t *times = number_list(values, planes);
    for (size_t plane = 0; plane < planes; plane++) {
        if (values[plane] < 0)
            say("warning: a damping time is negative, so that plane grows without end");
        if (json_is_null(json_array_get(times, plane)) && !text_of(JSON))
            json_array_set_new(times, plane, json_string("infinite"));
    }
    json_object_set_new(report, "damping_turns", times);
    if (!has_noise(map) || polymap_map_get_equilibrium(NULL, map, NULL, values, NULL) != POLYMAP_OK)
        return;
    json_object_set_new(report, "emittances", number_list(values, planes < 2 ? planes : 2));
    report_number(report, "energy_spread", values[2]);
}
