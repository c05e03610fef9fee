#include "commands/commands.h"
#include "knobs.h"
#include "maps.h"
#include "outputs.h"

static void run(void)
{
    polymap_output *output = open_output(text_of(OUTPUT));
    polymap_map *map = fix_knobs(load_map(operands[0]));
    const polymap_status status =
        polymap_map_export(context, map, text_of(BACKWARD) ? POLYMAP_BACKWARD : POLYMAP_FORWARD,
                           text_of(NAME) ? text_of(NAME) : "ring", output);
    if (status == POLYMAP_EINVAL)
        check_usage(status);
    check(status);
    commit_output(output);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT, NAME, BACKWARD, PARAM, NO_OPTION};

const command export_command = {
    .name = "export",
    .usage = "RING.pmap [-o RING.h] [OPTIONS]",
    .summary = "Write a map as source code for C, C++, CUDA and OpenCL",
    .details = "The file needs no library. Its function ring_turn takes one particle through a "
               "turn, with the bits that track gives. The comment at its top says how to call it.",
    .example = "lhc.pmap --name lhc -o lhc.h",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
