#include "formats/tfs.h"

#include <math.h>

bool pm_is_tfs_type(const char *line, const char *type)
{
    return pm_take(&line, "@ type") && pm_find(line, type);
}

static int column_of(const pm_field *fields, int count, const char *name)
{
    for (int i = 0; i < count; i++)
        if (pm_field_is(fields[i], name))
            return i;
    return -1;
}

polymap_status pm_read_tfs(pm_listing *listing, const char *const *names, int count, int required,
                           pm_tfs_row_fn read_row)
{
    enum { MOST_HEADERS = 64 };
    int columns[PM_MOST_TFS_NAMES] = {0};
    int name_column = -1;
    int width = 0;
    for (int headers = 0; pm_next_line(listing);) {
        const char *line = pm_skip_blanks(listing->line);
        if (*line == '\0' || *line == '@' || *line == '$' || *line == '#')
            continue;
        pm_field fields[POLYMAP_MAX_COLUMNS];
        const int found = pm_split_fields(line + (*line == '*'), ' ', fields, POLYMAP_MAX_COLUMNS);
        if (*line == '*' && found <= POLYMAP_MAX_COLUMNS && headers++ < MOST_HEADERS) {
            width = found;
            name_column = column_of(fields, found, "name");
            for (int k = 0; k < count; k++) {
                columns[k] = column_of(fields, found, names[k]);
                if (columns[k] < 0 && k < required)
                    return pm_fail(listing->context, POLYMAP_EFORMAT,
                                   "%.600s, line %zu: expected a column %s; the map is incomplete, "
                                   "so write the table with all its columns",
                                   listing->name, listing->line_number, names[k]);
            }
            continue;
        }
        if (width == 0 || found != width)
            return pm_expected(listing, width ? "a value for each column"
                                              : "a line of column names, beginning with *");
        double values[PM_MOST_TFS_NAMES];
        for (int k = 0; k < count; k++) {
            values[k] = NAN;
            if (columns[k] >= 0 && !pm_field_number(fields[columns[k]], &values[k]))
                return pm_expected(listing, "a number in each column of the map");
        }
        PM_TRY(read_row(listing, name_column < 0 ? (pm_field){0} : fields[name_column], values));
    }
    return POLYMAP_OK;
}
