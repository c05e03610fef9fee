#include "commands/commands.h"
#include "inputs.h"
#include "knob_table.h"
#include "knobs.h"
#include "maps.h"
#include "outputs.h"
#include "rows.h"

#include <stdlib.h>

static polymap_map *load_rough_map(const char *path)
{
    const file_contents contents = read_file(path);
    if (polymap_map_recognise(contents.bytes, contents.size)) {
        no_effect(VARIABLES, "on a .pmap file");
        return fix_params(decode_map(contents));
    }
    required_text(REGION);
    polymap_source *source = parse_source(contents);
    polymap_taylor *taylor = take_taylor(source, selected_map(source, path));
    polymap_map *map = NULL;
    check(build_rough_map(taylor, &map));
    polymap_source_free(source);
    polymap_taylor_free(taylor);
    return map;
}

static void run(void)
{
    double twiss[9] = {0};
    double widths[ROOM];
    double orbit[ROOM] = {0};
    const bool has_twiss = numbers_of(TWISS, twiss, 4, 9);
    const int width_count = numbers_of(WIDTHS, widths, SIX, ROOM);
    const bool has_widths = width_count > 0;
    set_span(width_count);
    numbers_of(ORBIT, orbit, (int)span, (int)span);
    if (operand_count + has_twiss + has_widths != 1)
        misuse("sample needs one of a map, --twiss and --half-widths");
    if (operand_count > 0)
        no_effect(ORBIT, "with a map, which has its own orbit");
    if (has_widths)
        no_effect(REGION, "with --half-widths");
    const size_t count = (size_t)integer_of(COUNT, 20000, 0, INT32_MAX);
    const polymap_options *settings = library_options();
    polymap_variables variables = variables_of(VARIABLES);
    polymap_output *output = open_output(text_of(OUTPUT));
    double *rows = resize(NULL, count, ROOM * sizeof *rows);
    if (has_twiss) {
        check_usage(polymap_sample_twiss(context, twiss, orbit, settings, rows, count));
    } else if (has_widths) {
        check_usage(polymap_sample_box(context, (int)span, widths, orbit, settings, rows, count));
    } else {
        polymap_map *map = load_rough_map(operands[0]);
        check_usage(polymap_sample_map(context, map, settings, rows, count));
        set_span(polymap_map_dimension(map));
        widen_rows(rows, count, polymap_map_dimension(map));
        variables = polymap_map_variables(map);
        polymap_map_free(map);
    }
    write_sampled_settings(count);
    write_table(output, text_of(OUTPUT), column_names("", variables, ""), rows, count);
    free(rows);
}

static const option options[] = {OUTPUT, COUNT, REGION,   TWISS,           WIDTHS,   ORBIT,
                                 SEED,   KNOB,  SETTINGS, READING_OPTIONS, NO_OPTION};

const command sample_command = {
    .name = "sample",
    .usage = "[MAP] [OPTIONS]",
    .summary = "Write well-spread starting points for a fit",
    .details = "They fill a region, whose shape comes from a rough map (Taylor or .pmap) or from "
               "--twiss; or else the box of --half-widths. Track them for one turn in your own "
               "code, and give both sets, side by side, to fit. With --knob, --settings gets the "
               "knobs' values at which to track each point.",
    .example = "ring.map --region 3.5e-3,3.5e-3,4e-4 -o start.txt",
    .least_operands = 0,
    .most_operands = 1,
    .options = options,
    .run = run};
