/* Which columns of a table are which coordinates. */
#include "base/variables.h"
#include "tables/reader.h"

#include <string.h>

polymap_status pm_columns_by_place(polymap_context *context, polymap_reader *reader)
{
    if (reader->kind == POLYMAP_TABLE_NUMBERS)
        return POLYMAP_OK;
    reader->last_is_turns =
        pm_sides(reader) == 1 && reader->columns > PM_RING_DIMENSION && reader->columns % 2;
    const int coordinates = reader->columns - reader->last_is_turns;
    reader->dimension = coordinates / pm_sides(reader);
    if (coordinates % (2 * pm_sides(reader)) != 0 || reader->dimension > reader->dimension_limit ||
        coordinates == 0)
        return pm_fail(
            context, reader->dimension >= PM_RING_DIMENSION ? POLYMAP_EAMBIGUOUS : POLYMAP_EFORMAT,
            "%s, line %zu: expected %d numbers in a row, or a header that names the "
            "coordinates, but there are %d",
            reader->name, reader->stream.line_number + reader->is_array,
            (pm_sides(reader) == 1 ? reader->dimension_limit : 2 * PM_RING_DIMENSION),
            reader->columns);
    const int span = pm_span(reader);
    for (int k = 0; k < 2 * span; k++)
        reader->sources[k] =
            k % span < reader->dimension ? k / span * reader->dimension + k % span : -1;
    return POLYMAP_OK;
}

/* How late in the turn a column is, if its name is `stem` with a mark such as _in or 1; or -1. */
static int moment_of(const char *name, const char *stem, bool marked)
{
    static const char *const marks[][8] = {{"0", "in", "i", "before", "initial", "start", "init"},
                                           {""},
                                           {"1"},
                                           {"2", "out", "f", "after", "final", "end", "fin"}};
    if (strcmp(name, stem) == 0)
        return 1;
    if (!strstr(name, stem))
        return -1;
    for (int moment = 0; marked && moment < 4; moment++)
        for (const char *const *mark = marks[moment]; *mark && **mark; mark++)
            for (int form = 0; form < 4; form++) {
                char spelt[PM_NAME_SIZE];
                pm_format(spelt, sizeof spelt, "%s%s%s", form == 3 ? *mark : stem,
                          (const char *[]){"", "_", ".", "_"}[form], form == 3 ? stem : *mark);
                if (strcmp(name, spelt) == 0)
                    return moment;
            }
    return -1;
}

bool pm_column_is(const polymap_reader *reader, int column, const char *stem)
{
    return moment_of(reader->names[column], stem, pm_sides(reader) == 2) >= 0;
}

/* The columns with that name, the earlier moment first. Returns how many there are. */
static int find(const polymap_reader *reader, int count, const char *stem, int *columns)
{
    for (int marked = pm_sides(reader) - 1; marked < 2; marked++) {
        int found = 0;
        int moments[2] = {0};
        for (int i = 0; i < count; i++) {
            const int moment = moment_of(reader->names[i], stem, marked);
            if (moment >= 0 && found < 2) {
                moments[found] = moment;
                columns[found] = i;
            }
            found += moment >= 0;
        }
        if (found == 2 && moments[1] < moments[0]) {
            const int later = columns[0];
            columns[0] = columns[1];
            columns[1] = later;
        }
        if (found > 0)
            return found;
    }
    return 0;
}

enum { SYNONYMS = 10 };

/* Other names for x, px, y, py, the time and the energy, the likeliest first. */
static const char *const synonyms[PM_RING_DIMENSION][SYNONYMS] = {
    {"x"},
    {"px", "p_x", "xp", "x'"},
    {"y"},
    {"py", "p_y", "yp", "y'"},
    {"zeta", "t", "z", "ct", "sigma", "tau", "path", "l"},
    {"pzeta", "pt", "pz", "ptau", "psigma", "delta", "dp", "deltap", "dk"}};

static const char *way_to_convert(const polymap_reader *reader, int count)
{
    int columns[2];
    if (find(reader, count, "t", columns) && find(reader, count, "pt", columns))
        return ". These columns are MAD-X's: build the map with --variables madx";
    if (find(reader, count, "zeta", columns) && find(reader, count, "pzeta", columns))
        return ". These columns are xtrack's: build the map with --variables xtrack";
    return "";
}

static polymap_status find_coordinate(polymap_context *context, const polymap_reader *reader,
                                      int count, int k, int *columns, int *found)
{
    const bool unlabelled = reader->variables == POLYMAP_VARIABLES_CANONICAL;
    const char *own = polymap_variables_coordinate(reader->variables, k);
    /* The codes that call the time ct have the energy first. */
    const bool energy_first = unlabelled ? find(reader, count, "ct", columns) > 0
                                         : polymap_variables_energy(reader->variables) == 4;
    const int role = k < 4 ? k : k ^ energy_first;
    *found = find(reader, count, pm_coordinate_name(k), columns);
    if (*found == 0 && !unlabelled)
        *found = find(reader, count, own, columns);
    for (const char *const *name = synonyms[role]; *found == 0 && *name; name++) {
        *found = find(reader, count, *name, columns);
        const bool generic =
            strcmp(*name, polymap_variables_coordinate(POLYMAP_VARIABLES_CANONICAL, role)) == 0;
        if (*found > 0 && k >= 4 && !unlabelled && !generic)
            return pm_fail(context, POLYMAP_EAMBIGUOUS,
                           "%s: the header has '%s' where the map, in %s variables, takes '%s'. "
                           "Convert the particles, or rename the column if they are the same%s",
                           reader->name, *name, polymap_variables_name(reader->variables), own,
                           way_to_convert(reader, count));
        const bool mixes_slopes =
            k % 2 && ((*name)[0] != 'p') != (reader->variables == POLYMAP_VARIABLES_ELEGANT);
        if (*found > 0 && (k < 4 ? mixes_slopes : !unlabelled))
            pm_note(context, "%s: taking the column '%s' as %s, without conversion", reader->name,
                    *name, own);
    }
    return POLYMAP_OK;
}

polymap_status pm_columns_by_name(polymap_context *context, polymap_reader *reader, int count,
                                  bool *named)
{
    int columns[PM_ROOM][2] = {{0}};
    int found[PM_ROOM] = {0};
    int known = 0;
    for (int k = 0; k < PM_RING_DIMENSION && (k < 4 || known >= 2); k++) {
        PM_TRY(find_coordinate(context, reader, count, k, columns[k], &found[k]));
        known += found[k] > 0;
    }
    *named = known >= 2;
    if (!*named)
        return POLYMAP_OK;
    reader->dimension = found[4] || found[5] ? PM_RING_DIMENSION : found[2] || found[3] ? 4 : 2;
    for (int k = PM_RING_DIMENSION; k < reader->dimension_limit; k++) {
        found[k] = find(reader, count, pm_coordinate_name(k), columns[k]);
        reader->dimension = found[k] > 0 ? k / 2 * 2 + 2 : reader->dimension;
    }
    /* A comment may name the coordinates once, and go on in prose. */
    const bool named_once = pm_sides(reader) == 2 && count < reader->columns &&
                            reader->columns == 2 * reader->dimension;
    for (int k = 0; k < pm_span(reader); k++) {
        if (k < reader->dimension && found[k] != (named_once ? 1 : pm_sides(reader)))
            return pm_fail(context, POLYMAP_EAMBIGUOUS,
                           "%s: expected the header to name %s %s, but it does %d times",
                           reader->name, pm_coordinate_in(reader->variables, reader->dimension, k),
                           pm_sides(reader) == 2 ? "twice, as in x_in and x_out" : "once",
                           found[k]);
        reader->sources[k] = k < reader->dimension ? columns[k][0] : -1;
        reader->sources[pm_span(reader) + k] = k >= reader->dimension ? -1
                                               : named_once ? columns[k][0] + reader->dimension
                                                            : columns[k][1];
    }
    return POLYMAP_OK;
}
