#include "report.h"

#include "options.h"
#include "rows.h"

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
        json_array_append_new(coordinates, json_string(coordinate_name(variables, dimension, k)));
        json_array_append_new(
            units, json_string(dimension > SIX ? "1" : polymap_variables_unit(variables, k)));
    }
    report_count(report, "dimension", dimension);
    report_text(report, "variables", polymap_variables_name(variables));
    json_object_set_new(report, "coordinates", coordinates);
    json_object_set_new(report, "units", units);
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
