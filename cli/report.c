#include "report.h"

#include "effects.h"
#include "options.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static json_t *number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *number_list(const double *values, size_t count)
{
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, number(values[i]));
    return list;
}

void report_number(json_t *report, const char *key, double value)
{
    json_object_set_new(report, key, number(value));
}

void report_count(json_t *report, const char *key, int64_t value)
{
    json_object_set_new(report, key, json_integer(value));
}

void report_text(json_t *report, const char *key, const char *text)
{
    json_object_set_new(report, key, json_string(text));
}

void report_variables(json_t *report, polymap_variables variables, int dimension)
{
    json_t *coordinates = json_array();
    json_t *units = json_array();
    for (int k = 0; k < dimension; k++) {
        json_array_append_new(coordinates, json_string(polymap_variables_coordinate(variables, k)));
        json_array_append_new(units, json_string(polymap_variables_unit(variables, k)));
    }
    report_count(report, "dimension", dimension);
    report_text(report, "variables", polymap_variables_name(variables));
    json_object_set_new(report, "coordinates", coordinates);
    json_object_set_new(report, "units", units);
}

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
    double orbit[DIM];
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
    json_object_set_new(report, "tunes", three_figures(map, POLYMAP_FIGURE_TUNE_X));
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

/* Text may come from a file, so it gets no control over the terminal. Several lines are indented.
 */
static void print_text(FILE *stream, const char *text)
{
    fputs(strchr(text, '\n') ? "\n    " : " ", stream);
    for (const char *c = text; *c; c++)
        if (*c != '\n')
            fputc(iscntrl((unsigned char)*c) ? '?' : *c, stream);
        else if (c[1])
            fputs("\n    ", stream);
}

static void print_value(FILE *stream, const char *key, json_t *value)
{
    if (json_is_array(value))
        for (size_t i = 0; i < json_array_size(value); i++)
            print_value(stream, key, json_array_get(value, i));
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at)) {
        const bool first = at == json_object_iter(value);
        if (!json_is_null(json_object_iter_value(at)))
            fprintf(stream, "%s %s", first ? "\n   " : ",", json_object_iter_key(at));
        print_value(stream, json_object_iter_key(at), json_object_iter_value(at));
    }
    if (json_is_real(value))
        fprintf(stream,
                strstr(key, "error") || strstr(key, "defect") || strstr(key, "reach") ? " %.3e"
                                                                                      : " %.10g",
                json_real_value(value));
    if (json_is_integer(value))
        fprintf(stream, " %" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_string(value))
        print_text(stream, json_string_value(value));
    if (json_is_boolean(value))
        fputs(json_is_true(value) ? " yes" : " no", stream);
}

static void print_to(FILE *stream, json_t *report)
{
    enum { KEY_WIDTH = 18 };
    if (text_of(JSON)) {
        json_dumpf(report, stdout, JSON_INDENT(2));
        putchar('\n');
    }
    for (void *at = json_object_iter(report); at && !text_of(JSON);
         at = json_object_iter_next(report, at)) {
        const char *key = json_object_iter_key(at);
        json_t *value = json_object_iter_value(at);
        if (json_is_null(value))
            continue;
        for (const char *c = key; *c; c++)
            fputc(*c == '_' ? ' ' : *c, stream);
        fprintf(stream, "%-*s",
                json_is_object(json_array_get(value, 0)) ||
                        (json_is_string(value) && strchr(json_string_value(value), '\n'))
                    ? 1
                    : (int)fmax(1, KEY_WIDTH - (double)strlen(key)),
                ":");
        print_value(stream, key, value);
        fputc('\n', stream);
    }
    json_decref(report);
}

void print_report(json_t *report)
{
    print_to(stdout, report);
}

void print_summary(json_t *report)
{
    print_to(stderr, report);
}
