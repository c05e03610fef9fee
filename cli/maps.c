#include "maps.h"

#include "inputs.h"
#include "options.h"
#include "outputs.h"
#include "progress.h"
#include "rows.h"
#include "team/team.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

polymap_map *decode_map(file_contents contents)
{
    polymap_map *map = NULL;
    if (polymap_map_decode(context, contents.bytes, contents.size, &map) != POLYMAP_OK)
        die(FAILED, "%s: %s", contents.name, polymap_context_message(context));
    free(contents.bytes);
    set_span(polymap_map_dimension(map));
    return map;
}

polymap_map *load_map(const char *path)
{
    file_contents contents = {NULL, 0, path};
    polymap_map *map = NULL;
    if (team_rank() == 0) {
        map = decode_map(read_file(path));
        contents = encode_map(map);
    }
    team_broadcast(&contents.size, sizeof contents.size);
    contents.bytes = resize(contents.bytes, contents.size, 1);
    team_broadcast(contents.bytes, contents.size);
    if (!map)
        return decode_map(contents);
    free(contents.bytes);
    return map;
}

file_contents encode_map(const polymap_map *map)
{
    file_contents contents = {NULL, 0, ""};
    check(polymap_map_encode(context, map, NULL, 0, &contents.size));
    contents.bytes = resize(NULL, contents.size, 1);
    check(polymap_map_encode(context, map, contents.bytes, contents.size, &contents.size));
    return contents;
}

void save_map(const polymap_map *map, polymap_output *output)
{
    const file_contents contents = encode_map(map);
    check(polymap_output_write(context, output, contents.bytes, contents.size));
    free(contents.bytes);
    commit_output(output);
}

static void set_knobs(polymap_source *source)
{
    for (const char *text = text_of(PARAM); text && *text;) {
        char *end = NULL;
        const long knob = strtol(text, &end, 10);
        const char *number = end + (*end == '=');
        const double value = strtod(number, &end);
        if (number == text || number[-1] != '=' || end == number || (*end && *end != ',') ||
            knob < 1 || knob > POLYMAP_MAX_KNOBS)
            misuse("--param takes K=VALUE, with the knob K numbered from 1, not '%s'", text);
        check(polymap_source_set_knob(context, source, (int)knob - 1, value));
        text = end + (*end == ',');
    }
}

polymap_source *parse_source(file_contents contents)
{
    polymap_source *source = NULL;
    check_usage(polymap_source_parse(context, contents.bytes, contents.size, contents.name,
                                     text_of(FORMAT), (int)integer_of(DIMENSION, 0, 2, ROOM),
                                     &source));
    free(contents.bytes);
    set_knobs(source);
    if (text_of(FILE_VARIABLES))
        check(polymap_source_set_variables(context, source, variables_of(FILE_VARIABLES)));
    double entrance[ROOM] = {0};
    if (numbers_of(ENTRANCE, entrance, 2, ROOM))
        check(polymap_source_set_entrance(context, source, entrance));
    return source;
}

size_t selected_map(const polymap_source *source, const char *path)
{
    const char *wanted = text_of(SELECT);
    const size_t count = polymap_source_count(source);
    if (!wanted && count > 1)
        die(FAILED,
            "%s holds %zu maps; pick one with --select ('polymap info' lists them), or multiply "
            "them with 'polymap compose'",
            path, count);
    if (!wanted)
        return 0;
    size_t matches = 0;
    size_t index = 0;
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(wanted, polymap_source_name(source, i)) == 0) {
            matches++;
            index = i;
        }
    if (matches == 1)
        return index;
    char *end = NULL;
    index = strtoul(wanted, &end, 10) - 1;
    if (*end || index >= count)
        die(FAILED,
            "%s has %zu maps called '%s'; give --select a number from 1 to %zu, as 'polymap info' "
            "lists them",
            path, matches, wanted, count);
    return index;
}

static polymap_taylor *converted(const polymap_taylor *taylor, polymap_variables variables)
{
    polymap_taylor *result = NULL;
    check_usage(polymap_taylor_convert(context, taylor, variables, number_of(BETA0, 0),
                                       number_of(LENGTH, 0), &result));
    return result;
}

static polymap_taylor *in_wanted_variables(polymap_taylor *taylor)
{
    double entrance[ROOM];
    numbers_of(ENTRANCE, entrance, polymap_taylor_dimension(taylor), ROOM); /* refuses too few */
    if (!text_of(VARIABLES))
        return taylor;
    polymap_taylor *result = converted(taylor, variables_of(VARIABLES));
    polymap_taylor_free(taylor);
    return result;
}

polymap_taylor *take_taylor(const polymap_source *source, size_t index)
{
    polymap_taylor *taylor = NULL;
    check(polymap_source_get(context, source, index, &taylor));
    return in_wanted_variables(taylor);
}

polymap_taylor *take_product(const polymap_source *source, const char *path)
{
    if (text_of(SELECT))
        return take_taylor(source, selected_map(source, path));
    polymap_taylor *taylor = NULL;
    check(polymap_source_compose(context, source, &taylor));
    return in_wanted_variables(taylor);
}

polymap_taylor *load_taylor(const char *path)
{
    polymap_source *source = parse_source(read_file(path));
    polymap_taylor *taylor = take_taylor(source, selected_map(source, path));
    polymap_source_free(source);
    return taylor;
}

void save_taylor(const polymap_taylor *taylor, polymap_output *output)
{
    static const struct {
        const char *ending, *format;
        polymap_variables variables;
    } formats[] = {{".fort18", "ptc", POLYMAP_VARIABLES_PTC},
                   {"fort.18", "ptc", POLYMAP_VARIABLES_PTC},
                   {".madng", "madng", POLYMAP_VARIABLES_MADX},
                   {".bmad", "bmad", POLYMAP_VARIABLES_BMAD},
                   {".marylie", "marylie-file", POLYMAP_VARIABLES_MARYLIE}};
    const char *format = text_of(TO);
    polymap_taylor *other = NULL;
    if (format && strcmp(format, "marylie") == 0)
        format = "marylie-file";
    for (size_t i = 0; i < COUNT_OF(formats) && !other; i++) {
        if (!format && has_ending(text_of(OUTPUT), formats[i].ending))
            format = formats[i].format;
        if (format && strcmp(format, formats[i].format) == 0 &&
            polymap_taylor_variables(taylor) != POLYMAP_VARIABLES_CANONICAL &&
            polymap_taylor_variables(taylor) != formats[i].variables && text_of(BETA0))
            other = converted(taylor, formats[i].variables);
    }
    check_usage(
        polymap_taylor_print(context, other ? other : taylor, format ? format : "table", output));
    polymap_taylor_free(other);
    commit_output(output);
}

const polymap_options *making_options(void)
{
    static bool has_start; /* compose builds several times, and a pipe is read once */
    polymap_options *options = library_options();
    if (text_of(START) && !has_start) {
        polymap_map *start = decode_map(read_file(text_of(START)));
        check(polymap_options_set_start(context, options, start));
        polymap_map_free(start);
        has_start = true;
    }
    return options;
}

static const polymap_options *begin_building(void)
{
    const polymap_options *options = making_options();
    if (chosen_method() == POLYMAP_METHOD_LENSES && !text_of(REGION))
        misuse("--method lenses needs --region, over which they are fitted");
    if (text_of(TOLERANCE) && !text_of(REGION))
        misuse("--tolerance needs --region, in which it holds");
    if (!text_of(REGION))
        no_effect(SEED, "without --region");
    progress_begin("building");
    return options;
}

static void end_building(polymap_status status, const char *path)
{
    const char *message = polymap_context_message(context);
    const size_t length = strlen(path);
    if (status != POLYMAP_OK && strncmp(message, path, length) == 0 &&
        strchr(":,", message[length]))
        die(FAILED, "%s", message);
    if (status != POLYMAP_OK)
        die(FAILED, "%s: %s", path, message);
    progress_end();
    check(POLYMAP_OK);
}

polymap_map *build_map(const polymap_taylor *taylor, const char *path)
{
    polymap_map *map = NULL;
    end_building(polymap_map_from_taylor(context, taylor, begin_building(), &map), path);
    return map;
}

polymap_map *build_with_knobs(const char *path)
{
    if (text_of(PARAM) || text_of(VARIABLES))
        misuse("--keep-knobs cannot go with --%s", text_of(PARAM) ? "param" : "variables");
    polymap_source *source = parse_source(read_file(path));
    const size_t index = selected_map(source, path);
    if (text_of(ENTRANCE))
        polymap_taylor_free(take_taylor(source, index)); /* refuses too few numbers */
    polymap_map *map = NULL;
    end_building(polymap_map_from_source(context, source, index, begin_building(), &map), path);
    polymap_source_free(source);
    return map;
}

static bool ends_where_it_starts(const polymap_taylor *taylor)
{
    double entrance[ROOM];
    check(polymap_taylor_get_entrance(context, taylor, entrance));
    const int time = polymap_taylor_dimension(taylor) > SIX
                         ? -1
                         : polymap_variables_energy(polymap_taylor_variables(taylor)) ^ 1;
    for (int k = 0; k < polymap_taylor_dimension(taylor); k++) {
        double constant = 0;
        check(polymap_taylor_get_terms(context, taylor, k, &constant, 1));
        if (constant != entrance[k] && k != time)
            return false;
    }
    return true;
}

static polymap_status build_at_order(const polymap_taylor *taylor, int order, polymap_map **map)
{
    polymap_taylor *cut = NULL;
    const int own = polymap_taylor_order(taylor);
    check(polymap_taylor_truncate(context, taylor, order < own ? order : own, &cut));
    const polymap_status status = polymap_map_from_taylor(context, cut, NULL, map);
    polymap_taylor_free(cut);
    return status;
}

/* Where the closed orbit lies away from the entrance, the nonlinear terms move it and its tunes. */
polymap_status build_rough_map(const polymap_taylor *taylor, polymap_map **map)
{
    enum { ORDER_FOR_THE_ORBIT = 5 };
    if (!ends_where_it_starts(taylor) &&
        build_at_order(taylor, ORDER_FOR_THE_ORBIT, map) == POLYMAP_OK)
        return POLYMAP_OK;
    return build_at_order(taylor, 1, map);
}

polymap_output *open_map_output(void)
{
    const char *path = required_text(OUTPUT);
    if (is_standard(path) && (isatty(STDOUT_FILENO) || text_of(JSON)))
        misuse("a .pmap file is binary; give -o a file");
    return open_output(path);
}
