#include "commands/commands.h"
#include "describe.h"
#include "inputs.h"
#include "knob_table.h"
#include "maps.h"
#include "progress.h"
#include "report.h"
#include "rows.h"

#include <stdlib.h>

static void run(void)
{
    const polymap_options *settings = making_options();
    if (chosen_method() == POLYMAP_METHOD_PAPER)
        misuse("fit makes kicks or lenses; the paper's method needs a Taylor map");
    polymap_output *output = open_map_output();
    set_span(ROOM);
    polymap_reader *reader = open_table(operands[0], POLYMAP_TABLE_PAIRS, variables_of(VARIABLES));
    set_span(polymap_reader_dimension(reader));
    const int dimension = (int)integer_of(DIMENSION, polymap_reader_dimension(reader), 2, ROOM);
    require_dimension(reader, operands[0], dimension);
    size_t count = 0;
    double *pairs = read_rows(reader, &count);
    polymap_reader_free(reader);
    narrow_rows(pairs, count, 2, dimension);
    pairs = add_settings(pairs, count, 2 * (size_t)dimension);
    polymap_map *map = NULL;
    progress_begin("fitting");
    check(polymap_map_fit(context, dimension, pairs, count, settings, &map));
    progress_end();
    save_map(map, output);
    print_summary(describe_map(map));
    polymap_map_free(map);
    free(pairs);
}

static const option options[] = {OUTPUT,       METHOD,    LENSES,    START,    ORDER,
                                 TOLERANCE,    VARIABLES, DIMENSION, KNOB,     SETTINGS,
                                 DEFECT_LIMIT, THREADS,   JSON,      NO_OPTION};

const command fit_command = {
    .name = "fit",
    .usage = "PAIRS -o RING.pmap [OPTIONS]",
    .summary = "Fit a polynomial map to any code's tracking",
    .details = "A row of PAIRS has six coordinates before one turn and six after it, or up to 12 "
               "of each. With --knob, a row of --settings has that pair's knobs. The orbit, "
               "the linear part and the region are found from them. Rows with NaN are dropped as "
               "lost, and a tenth of the rest is held out to measure the error.",
    .example = "pairs.npy --order 7 -o ring.pmap",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
