#include "commands/commands.h"
#include "inputs.h"
#include "maps.h"
#include "outputs.h"

static void run(void)
{
    const int order = (int)integer_of(ORDER, 0, 1, POLYMAP_MAX_ORDER);
    polymap_output *output = open_output(text_of(OUTPUT));
    const file_contents contents = read_file(operands[0]);
    polymap_taylor *taylor = NULL;
    if (polymap_map_recognise(contents.bytes, contents.size)) {
        if (text_of(VARIABLES))
            misuse("--variables converts a Taylor map; expand the .pmap file to one first");
        polymap_map *map = decode_map(contents);
        check(polymap_map_to_taylor(
            context, map, order ? order : polymap_map_order(map) + !polymap_map_order(map),
            &taylor));
        polymap_map_free(map);
    } else {
        polymap_source *source = parse_source(contents);
        polymap_taylor *whole = take_taylor(source, selected_map(source, operands[0]));
        if (order > polymap_taylor_order(whole))
            die(FAILED, "order %d was asked for, but the map has only order %d", order,
                polymap_taylor_order(whole));
        check(polymap_taylor_truncate(context, whole, order ? order : polymap_taylor_order(whole),
                                      &taylor));
        polymap_taylor_free(whole);
        polymap_source_free(source);
    }
    save_taylor(taylor, output);
    polymap_taylor_free(taylor);
}

static const option options[] = {OUTPUT, TO, ORDER, READING_OPTIONS, NO_OPTION};

const command convert_command = {
    .name = "convert",
    .usage = "MAP [-o OUT] [OPTIONS]",
    .summary = "Write a Taylor map in another code's format",
    .details = "The orbit is kept, and the variables become those that the format holds. A .pmap "
               "file is expanded to its order. --order cuts the map lower.",
    .example = "fort.18 --to madng -o ring.dat",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
