/* The list of formats, and which of them a file has. */
#include "formats/format.h"

#include <string.h>

/* The last three are bare rows of numbers, which a log of any other format may hold too. */
static const pm_map_format *const formats[] = {
    &pm_xtrack_format,       &pm_ptc_table_format, &pm_sectormap_format, &pm_madng_format,
    &pm_tracy_format,        &pm_sixtrack_format,  &pm_ptc_format,       &pm_marylie_format,
    &pm_bmad_format,         &pm_bmad_show_format, &pm_elegant_format,   &pm_cosy_format,
    &pm_marylie_file_format, &pm_table_format};

enum { FORMAT_COUNT = sizeof formats / sizeof formats[0], BARE_FORMATS = 3 };

polymap_status pm_find_format(polymap_context *context, const char *name,
                              const pm_map_format **format)
{
    char known[256];
    size_t used = 0;
    for (size_t i = FORMAT_COUNT; i-- > 0;) {
        if (strcmp(name, formats[i]->name) == 0) {
            *format = formats[i];
            return POLYMAP_OK;
        }
        used +=
            pm_format(known + used, sizeof known - used, "%s%s", formats[i]->name, i ? ", " : "");
    }
    return pm_fail(context, POLYMAP_EINVAL, "unknown format '%.60s'; the choices are %s", name,
                   known);
}

static const pm_map_format *first_to_recognise(pm_listing listing, size_t first, size_t end)
{
    /* Enough for a long log, and few enough that a file of anything else is refused quickly. */
    enum { LINES_SEARCHED = 1 << 18, BYTES_SEARCHED = 1 << 24 };
    while (pm_next_line(&listing) && listing.line_number < LINES_SEARCHED &&
           listing.line - listing.text < BYTES_SEARCHED)
        for (size_t i = first; i < end; i++)
            if (*pm_skip_blanks(listing.line) != '#' && formats[i]->recognises(listing.line))
                return formats[i];
    return NULL;
}

polymap_status pm_recognise_format(pm_listing listing, const pm_map_format **format)
{
    pm_listing first = listing;
    while (pm_next_line(&first) && (pm_is_blank(first.line) || *pm_skip_blanks(first.line) == '#'))
        continue;
    *format = first_to_recognise(listing, 0, FORMAT_COUNT - BARE_FORMATS);
    const char *rest = first.line;
    if (!*format && rest && pm_take(&rest, "i coefficient order"))
        return pm_expected(&first, "a map, but this is one polynomial and not a map");
    if (!*format)
        *format = first_to_recognise(listing, FORMAT_COUNT - BARE_FORMATS, FORMAT_COUNT);
    if (*format)
        return POLYMAP_OK;
    return pm_expected(&first, "a Taylor map in a known format, such as rows of an output, a "
                               "coefficient and six exponents");
}
