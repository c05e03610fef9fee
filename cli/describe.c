#include "describe.h"

#include "effects.h"
#include "options.h"

#include <math.h>

static const char *method_name(const polymap_map *map)
{
    /* No default, so that the compiler points here when a method is added. */
    switch (polymap_map_method(map)) {
    case POLYMAP_METHOD_KICKS:
        return "kicks";
    case POLYMAP_METHOD_PAPER:
        return "paper";
    case POLYMAP_METHOD_GENERATOR:
        return "generator";
    case POLYMAP_METHOD_RF:
        return "rf";
    case POLYMAP_METHOD_CALLBACK:
        return "callback";
    case POLYMAP_METHOD_CHAIN:
        return "chain";
    case POLYMAP_METHOD_RADIATION:
        return "radiation";
    case POLYMAP_METHOD_APERTURE:
        return "aperture";
    case POLYMAP_METHOD_LENSES:
        return "lenses";
    }
    return "unknown";
}

static json_t *three_figures(const polymap_map *map, polymap_figure first)
{
    double values[3];
    for (unsigned i = 0; i < 3; i++)
        values[i] = polymap_map_figure(map, (polymap_figure)(first + i));
    return isnan(values[0]) ? json_null() : number_list(values, 3);
}

static json_t *describe_tunes(const polymap_map *map)
{
    const unsigned planes = (unsigned)polymap_map_dimension(map) / 2;
    if (2 * planes <= SIX)
        return three_figures(map, POLYMAP_FIGURE_TUNE_X);
    double tunes[ROOM / 2];
    for (unsigned i = 0; i < planes; i++)
        tunes[i] = polymap_map_figure(map, (polymap_figure)(i < 2 ? POLYMAP_FIGURE_TUNE_X + i
                                                                  : POLYMAP_FIGURE_TUNE_3 + i - 2));
    return isnan(tunes[0]) ? json_null() : number_list(tunes, planes);
}

static json_t *describe_knobs(const polymap_map *map)
{
    json_t *knobs = json_array();
    for (int k = 0; k < polymap_map_knob_count(map); k++) {
        double centre = 0, half_width = 0;
        check(polymap_map_get_knob_range(context, map, k, &centre, &half_width));
        json_t *entry = json_object();
        report_text(entry, "name", polymap_map_knob_name(map, k));
        report_number(entry, "from", centre - half_width);
        report_number(entry, "to", centre + half_width);
        json_array_append_new(knobs, entry);
    }
    return knobs;
}

/* The text leaves out a null, which would shift the others. So it spells out an infinite one. */
static json_t *describe_reach(const polymap_map *map)
{
    json_t *reach = three_figures(map, POLYMAP_FIGURE_REACH_X);
    for (unsigned i = 0; i < json_array_size(reach) && !text_of(JSON); i++)
        if (isinf(polymap_map_figure(map, (polymap_figure)(POLYMAP_FIGURE_REACH_X + i))))
            json_array_set_new(reach, i, json_string("unlimited"));
    return reach;
}

static json_t *describe_parts(const polymap_map *map)
{
    json_t *parts = json_array();
    for (size_t i = 0; i < polymap_map_part_count(map); i++) {
        polymap_map *part = NULL;
        int64_t repeats = 0;
        check(polymap_map_get_part(context, map, i, &part, &repeats));
        json_t *entry = json_object();
        report_text(entry, "method", method_name(part));
        report_count(entry, "order", polymap_map_order(part));
        report_count(entry, "repeats", repeats);
        report_number(entry, "error", polymap_map_figure(part, POLYMAP_FIGURE_ERROR));
        json_array_append_new(parts, entry);
        polymap_map_free(part);
    }
    return parts;
}

json_t *describe_map(const polymap_map *map)
{
    static const struct {
        const char *key;
        polymap_figure figure;
    } counts[] = {{"operations", POLYMAP_FIGURE_OPERATIONS},
                  {"pairs_fitted", POLYMAP_FIGURE_PAIRS_FITTED},
                  {"pairs_held_out", POLYMAP_FIGURE_PAIRS_HELD_OUT},
                  {"pairs_dropped", POLYMAP_FIGURE_PAIRS_DROPPED}};
    json_t *report = json_object();
    double orbit[ROOM];
    check(polymap_map_get_orbit(context, map, orbit));
    report_text(report, "method", method_name(map));
    report_count(report, "order", polymap_map_order(map));
    if (polymap_map_method(map) == POLYMAP_METHOD_CHAIN)
        json_object_set_new(report, "parts", describe_parts(map));
    else
        report_count(report, "factors", (int64_t)polymap_map_factor_count(map));
    report_variables(report, polymap_map_variables(map), polymap_map_dimension(map));
    json_object_set_new(report, "keeps_energy", json_boolean(polymap_map_keeps_energy(map)));
    json_object_set_new(report, "orbit", number_list(orbit, (size_t)polymap_map_dimension(map)));
    json_object_set_new(report, "tunes", describe_tunes(map));
    if (polymap_map_knob_count(map) > 0)
        json_object_set_new(report, "knobs", describe_knobs(map));
    report_effects(report, map);
    json_object_set_new(report, "region", three_figures(map, POLYMAP_FIGURE_REGION_X));
    json_object_set_new(report, "reach", describe_reach(map));
    report_number(report, "error", polymap_map_figure(map, POLYMAP_FIGURE_ERROR));
    const double longitudinal = polymap_map_figure(map, POLYMAP_FIGURE_LONGITUDINAL_ERROR);
    if (!isnan(longitudinal))
        report_number(report, "longitudinal_error", longitudinal);
    report_number(report, "defect", polymap_map_figure(map, POLYMAP_FIGURE_DEFECT));
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        const double value = polymap_map_figure(map, counts[i].figure);
        if (value >= 0 && value < 1e18)
            report_count(report, counts[i].key, (int64_t)value);
    }
    return report;
}
