#ifndef PM_FORMATS_FORMAT_H
#define PM_FORMATS_FORMAT_H

#include "formats/listing.h"

typedef struct {
    const char *name;
    const char *expansion;
    bool (*recognises)(const char *line); /* a line that only this format has */
    polymap_status (*read)(pm_listing *listing);
    polymap_status (*print)(pm_printer *printer, const polymap_taylor *taylor); /* or NULL */
    polymap_variables variables;                                                /* as printed */
    /* For maps that follow one orbit from the start of the line; or NULL. */
    void (*follow_orbit)(pm_listing *listing, const double *start);
} pm_map_format;

#define PM_ABOUT_CLOSED_ORBIT "its constant terms, taken as the closed orbit"
#define PM_ABOUT_ORIGIN "the origin"

extern const pm_map_format pm_table_format, pm_ptc_format, pm_sixtrack_format, pm_ptc_table_format,
    pm_sectormap_format, pm_madng_format, pm_cosy_format, pm_marylie_format, pm_marylie_file_format,
    pm_bmad_format, pm_bmad_show_format, pm_elegant_format, pm_tracy_format, pm_xtrack_format;

polymap_status pm_find_format(polymap_context *context, const char *name,
                              const pm_map_format **format);

/* By the content. Fails with POLYMAP_EFORMAT if it is none of them. */
polymap_status pm_recognise_format(pm_listing listing, const pm_map_format **format);

#endif
