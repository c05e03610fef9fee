#include "commands/commands.h"
#include "inputs.h"
#include "maps.h"
#include "outputs.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>

enum { FIRST = POLYMAP_PAPER_FIRST_INDEX, TERMS = POLYMAP_PAPER_COEFFICIENTS };

static void read_coefficients(const char *path, double *a)
{
    polymap_reader *reader = open_table(path, POLYMAP_TABLE_NUMBERS, POLYMAP_VARIABLES_CANONICAL);
    size_t count = 0;
    double *rows = read_rows(reader, &count);
    if (count > 0 && polymap_reader_width(reader) != 2)
        die(FAILED, "%s: expected rows of an index and a value, found %d columns", path,
            polymap_reader_width(reader));
    bool seen[TERMS] = {false};
    for (size_t i = 0; i < count; i++) {
        const double index = rows[2 * i];
        if (!(index >= FIRST && index < FIRST + TERMS) || index != floor(index))
            die(FAILED, "%s, row %zu: expected an index from 28 to 209, found %g", path, i + 1,
                index);
        const size_t place = (size_t)index - FIRST;
        if (seen[place] || !isfinite(rows[2 * i + 1]))
            die(FAILED, "%s, row %zu: a%g %s", path, i + 1, index,
                seen[place] ? "is given twice" : "is NaN or infinite");
        seen[place] = true;
        a[place] = rows[2 * i + 1];
    }
    polymap_reader_free(reader);
    free(rows);
}

static void run(void)
{
    double b[TERMS] = {0};
    double rows[2 * TERMS];
    read_coefficients(operands[0], b);
    check(polymap_paper_solve(context, b, b));
    for (size_t i = 0; i < TERMS; i++) {
        rows[2 * i] = (double)(FIRST + i);
        rows[2 * i + 1] = b[i];
    }
    if (text_of(OUTPUT) || !text_of(JSON))
        write_table(open_output(text_of(OUTPUT)), text_of(OUTPUT), "index value", rows, TERMS);
    if (text_of(JSON))
        print_report(json_pack("{s:i, s:o}", "first_index", FIRST, "b", number_list(b, TERMS)));
}

static const option options[] = {OUTPUT, JSON, NO_OPTION};

const command refactor_command = {
    .name = "refactor",
    .usage = "A_FILE [OPTIONS]",
    .summary = "Solve for the paper's b-coefficients",
    .details = "A_FILE has rows 'index value' of a28 to a209, by Giorgilli index; those left out "
               "are zero. The result has such rows for b28 to b209, with no change of frame.",
    .example = "a.txt",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
