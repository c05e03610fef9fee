#include "commands/commands.h"
#include "describe.h"
#include "inputs.h"
#include "knobs.h"
#include "maps.h"
#include "plot/plot.h"
#include "plot/survivors.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>

static json_t *list_maps(const polymap_source *source)
{
    json_t *list = json_array();
    for (size_t i = 0; i < polymap_source_count(source); i++) {
        json_t *entry = json_object();
        report_count(entry, "number", (int64_t)i + 1);
        if (*polymap_source_name(source, i))
            report_text(entry, "name", polymap_source_name(source, i));
        json_array_append_new(list, entry);
    }
    return list;
}

/* A map that could not be built is still described, with the reason. */
static void describe_motion(const polymap_taylor *taylor, json_t *report)
{
    enum { HIGHEST_JUDGED = 9 };
    polymap_taylor *cut = NULL;
    polymap_lie *lie = NULL;
    polymap_map *rough = NULL;
    check(polymap_taylor_truncate(context, taylor,
                                  (int)fmin(polymap_taylor_order(taylor), HIGHEST_JUDGED), &cut));
    if (build_rough_map(taylor, &rough) == POLYMAP_OK) {
        check(POLYMAP_OK);
        json_t *motion = describe_map(rough);
        json_object_set(report, "orbit", json_object_get(motion, "orbit"));
        json_object_set(report, "tunes", json_object_get(motion, "tunes"));
        json_decref(motion);
    }
    const polymap_status status = polymap_lie_from_taylor(context, cut, NULL, &lie);
    if (status == POLYMAP_OK)
        report_number(report, "defect", polymap_lie_defect(lie, 0));
    else if (polymap_taylor_variables(taylor) != POLYMAP_VARIABLES_ELEGANT)
        report_text(report, "problem", polymap_context_message(context));
    polymap_taylor_free(cut);
    polymap_lie_free(lie);
    polymap_map_free(rough);
}

static void describe_taylor(const polymap_source *source, size_t index, json_t *report)
{
    polymap_taylor *taylor = take_taylor(source, index);
    const int dimension = polymap_taylor_dimension(taylor);
    double orbits[2][ROOM];
    check(polymap_taylor_get_entrance(context, taylor, orbits[0]));
    for (int k = 0; k < dimension; k++)
        check(polymap_taylor_get_terms(context, taylor, k, &orbits[1][k], 1));
    if (*polymap_source_name(source, index))
        report_text(report, "name", polymap_source_name(source, index));
    report_count(report, "order", polymap_taylor_order(taylor));
    report_variables(report, polymap_taylor_variables(taylor), dimension);
    report_count(report, "knobs", polymap_source_knob_count(source, index));
    json_object_set_new(report, "entrance", number_list(orbits[0], (size_t)dimension));
    json_object_set_new(report, "exit", number_list(orbits[1], (size_t)dimension));
    describe_motion(taylor, report);
    polymap_taylor_free(taylor);
}

static void draw_survivors(const polymap_map *map)
{
    size_t count = 0;
    if (map)
        check(polymap_map_get_survival(context, map, NULL, 0, &count));
    if (count == 0)
        die(FAILED, "%s holds no check against a host to draw; only 'compress' stores one",
            operands[0]);
    picture drawing = begin_picture(text_of(PLOT), SURVIVOR_COLUMNS, polymap_map_variables(map));
    double *rows = resize(NULL, count * POLYMAP_SURVIVAL_COLUMNS, sizeof *rows);
    check(polymap_map_get_survival(context, map, rows, count, &count));
    add_to_picture(&drawing, rows, 0, count);
    free(rows);
    draw_picture(&drawing);
}

static void run(void)
{
    const file_contents contents = read_file(operands[0]);
    polymap_map *map = polymap_map_recognise(contents.bytes, contents.size)
                           ? fix_params(decode_map(contents))
                           : NULL;
    if (text_of(PLOT))
        draw_survivors(map);
    if (map) {
        json_t *report = describe_map(map);
        if (*polymap_map_report(map))
            report_text(report, "check", polymap_map_report(map));
        print_report(report);
        polymap_map_free(map);
        return;
    }
    polymap_source *source = parse_source(contents);
    json_t *report = json_object();
    report_text(report, "format", polymap_source_format(source));
    report_text(report, "expanded_about", polymap_source_expansion(source));
    if (polymap_source_count(source) > 1 && !text_of(SELECT))
        json_object_set_new(report, "maps", list_maps(source));
    else
        describe_taylor(source, selected_map(source, operands[0]), report);
    print_report(report);
    polymap_source_free(source);
}

static const option options[] = {READING_OPTIONS, PLOT, TITLE, JSON, NO_OPTION};

const command info_command = {
    .name = "info",
    .usage = "FILE [OPTIONS]",
    .summary = "Describe a .pmap file, or the Taylor maps in another code's file",
    .details = "It gives the variables and units, the orbit and the tunes; for a .pmap file, the "
               "region and the measured error too. A file with several maps is listed. For a "
               "compressed ring, it prints the check against the host, and --plot draws the "
               "survivors of the host and of the map side by side.",
    .example = "ring.pmap",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
