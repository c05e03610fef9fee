#include "commands/commands.h"
#include "describe.h"
#include "maps.h"
#include "report.h"

static void run(void)
{
    polymap_output *output = open_map_output();
    polymap_taylor *taylor = text_of(KEEP_KNOBS) ? NULL : load_taylor(operands[0]);
    polymap_map *map = taylor ? build_map(taylor, operands[0]) : build_with_knobs(operands[0]);
    save_map(map, output);
    print_summary(describe_map(map));
    polymap_taylor_free(taylor);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT, BUILDING_OPTIONS, READING_OPTIONS, KEEP_KNOBS,
                                 JSON,   NO_OPTION};

const command build_command = {
    .name = "build",
    .usage = "MAP -o RING.pmap [OPTIONS]",
    .summary = "Refactorise a Taylor map into a symplectic polynomial map",
    .details = "MAP is recognised by its content, and stays in its own variables and units. "
               "Without a region, the result has the same Taylor expansion through its order. With "
               "one, it is fitted there to the whole input, and its error is measured.",
    .example = "ring.map --order 7 --region 3.5e-3,3.5e-3,4e-4 -o ring.pmap",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
