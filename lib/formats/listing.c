#include "formats/listing.h"

#include "base/checks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *line_after(const pm_listing *listing, const char *line)
{
    const char *next = line                   ? line + strlen(line) + 1
                       : listing->line_number ? listing->end
                                              : listing->text;
    return next < listing->end ? next : NULL;
}

bool pm_next_line(pm_listing *listing)
{
    listing->line = line_after(listing, listing->line);
    listing->line_number += listing->line != NULL;
    return listing->line;
}

const char *pm_peek_line(const pm_listing *listing)
{
    const char *line = line_after(listing, listing->line);
    while (line && pm_is_blank(line))
        line = line_after(listing, line);
    return line ? line : "";
}

polymap_status pm_expected(const pm_listing *listing, const char *what)
{
    if (!listing->line)
        return pm_fail(
            listing->context, POLYMAP_EFORMAT,
            "%.600s, line %zu: expected %s, but the file ends; it is cut short or incomplete",
            listing->name, listing->line_number, what);
    char found[72];
    pm_format(found, sizeof found, "%s", pm_skip_blanks(listing->line));
    for (char *c = found; *c; c++)
        *c = (char)(*c < ' ' || *c > '~' ? ' ' : *c);
    return pm_fail(listing->context, POLYMAP_EFORMAT, "%.600s, line %zu: expected %s, found '%s'",
                   listing->name, listing->line_number, what, found);
}

/* The array has room for the next power of two of its entries, and grows when that is reached. */
static polymap_status make_room(const pm_listing *listing, void *array, size_t count, size_t size,
                                size_t most, const char *what, void **grown)
{
    *grown = array;
    if (count == most)
        return pm_fail(listing->context, POLYMAP_ELIMIT,
                       "%.600s, line %zu: the file has more %s than the limit of %zu",
                       listing->name, listing->line_number, what, most);
    if ((count & (count - 1)) == 0)
        *grown = realloc(array, (count ? 2 * count : 1) * size);
    return *grown ? POLYMAP_OK : pm_out_of_memory(listing->context);
}

polymap_status pm_begin_map(pm_listing *listing, int dimension, polymap_variables variables,
                            pm_field name)
{
    void *grown = NULL;
    PM_TRY(make_room(listing, listing->maps, listing->map_count, sizeof *listing->maps,
                     PM_MOST_MAPS, "maps", &grown));
    listing->maps = grown;
    pm_listed_map *map = &listing->maps[listing->map_count++];
    *map = (pm_listed_map){.first = listing->term_count,
                           .line = listing->line_number,
                           .dimension = dimension,
                           .variables = variables};
    for (size_t i = 0; i < name.length && i + 1 < sizeof map->name; i++)
        map->name[i] = (char)(name.start[i] < ' ' || name.start[i] > '~' ? '?' : name.start[i]);
    return POLYMAP_OK;
}

void pm_leave_out(pm_listed_map *map, const char *what, size_t length)
{
    char item[sizeof map->changed_by];
    pm_format(item, sizeof item, "%.*s", (int)(length < sizeof item ? length : sizeof item), what);
    const size_t used = strlen(map->left_out);
    if (!strstr(map->left_out, item))
        pm_format(map->left_out + used, sizeof map->left_out - used, "%s%s", used ? ", " : "",
                  item);
}

void pm_cannot_apply(pm_listed_map *map, const char *what, size_t length)
{
    const size_t room = sizeof map->changed_by;
    if (!*map->changed_by)
        pm_format(map->changed_by, room, "%.*s", (int)(length < room ? length : room), what);
}

polymap_status pm_add_term(pm_listing *listing, int output, const int *exponents, int variables,
                           double value)
{
    enum { HIGHEST_EXPONENT = 99 };
    if (!isfinite(value))
        return pm_expected(listing, "a finite coefficient, not NaN or infinity");
    pm_term term = {value, (uint32_t)listing->line_number, (uint8_t)output, {0}};
    for (int k = 0; k < variables; k++) {
        if (exponents[k] < 0 || exponents[k] > HIGHEST_EXPONENT)
            return pm_expected(listing, "exponents from 0 to 99");
        term.exponents[k] = (uint8_t)exponents[k];
    }
    void *grown = NULL;
    PM_TRY(make_room(listing, listing->terms, listing->term_count, sizeof term, PM_MOST_TERMS,
                     "terms", &grown));
    listing->terms = grown;
    listing->terms[listing->term_count++] = term;
    pm_last_map(listing)->count++;
    return POLYMAP_OK;
}

polymap_status pm_add_product(pm_listing *listing, int output, int first, int second, int third,
                              double value)
{
    int exponents[PM_RING_DIMENSION + 1] = {0};
    exponents[first + 1]++;
    exponents[second + 1]++;
    exponents[third + 1]++;
    return value == 0 ? POLYMAP_OK
                      : pm_add_term(listing, output, exponents + 1, PM_RING_DIMENSION, value);
}

polymap_status pm_add_row(pm_listing *listing, double output, const double *exponents,
                          int variables, double value)
{
    if (!(output >= 1 && output <= variables) || output != floor(output))
        return pm_expected(listing, "an output from 1 to the number of variables");
    int whole[PM_ROOM] = {0};
    for (int k = 0; k < variables; k++) {
        if (!(fabs(exponents[k]) < 1e6) || exponents[k] != floor(exponents[k]))
            return pm_expected(listing, "whole exponents from 0 to 99");
        whole[k] = (int)exponents[k];
    }
    return pm_add_term(listing, (int)output - 1, whole, variables, value);
}

polymap_status pm_read_entrance(pm_listing *listing)
{
    const char *rest = listing->line;
    if (listing->map_count == 0 || !pm_take(&rest, "# polymap entrance :"))
        return POLYMAP_OK;
    pm_listed_map *map = pm_last_map(listing);
    map->has_entrance = true;
    map->entrance_size = pm_take_numbers(&rest, map->entrance, PM_ROOM);
    if (map->entrance_size < PM_RING_DIMENSION || !pm_all_finite(map->entrance, PM_ROOM))
        return pm_expected(listing, "the six coordinates of the entrance orbit");
    return POLYMAP_OK;
}

void pm_print_entrance(pm_printer *printer, const polymap_taylor *taylor)
{
    pm_print(printer, "# polymap entrance:");
    for (int k = 0; k < PM_RING_DIMENSION || k < taylor->algebra.variables; k++)
        pm_print(printer, " %.17g", taylor->entrance[k]);
    pm_print(printer, "\n");
}
