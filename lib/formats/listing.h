/* What every reader works with: the lines of a file in, and a list of maps and their terms out. */
#ifndef PM_FORMATS_LISTING_H
#define PM_FORMATS_LISTING_H

#include "base/printer.h"
#include "base/scan.h"
#include "taylor/taylor.h"

enum {
    PM_FILE_VARIABLES = PM_RING_DIMENSION + POLYMAP_MAX_KNOBS,
    PM_MOST_MAP_BYTES = 1 << 27,
    PM_MOST_TERMS = 1 << 22,
    PM_MOST_MAPS = 1 << 17,
    PM_GENERATOR = PM_ROOM /* in place of an output: a term of f3 + f4 + ... */
};

/* In metres and radians. Orbit searches leave less than this where the orbit is zero. */
#define PM_NEGLIGIBLE_ORBIT 1e-11

typedef struct {
    double value;
    uint32_t line;
    uint8_t output;
    uint8_t exponents[PM_FILE_VARIABLES]; /* of the phase-space variables, then of the knobs */
} pm_term;

/* The point about which a listed map's terms hold. */
typedef enum {
    PM_ABOUT_ENTRANCE,
    PM_ABOUT_ORIGIN_MOVED,    /* the origin, from which they are expanded anew about the entrance */
    PM_ABOUT_ENTRANCE_TO_EXIT /* the entrance, but the constants give way to `exit` */
} pm_terms_about;

typedef struct {
    char name[64];
    size_t first, count; /* of the terms */
    size_t line;
    double position; /* of its end along the line, where the format has one */
    int dimension;   /* even, or 5; the fifth of five is the energy */
    int knobs;
    int order; /* 0 for that of the highest term */
    polymap_variables variables;
    bool has_entrance; /* otherwise the constant terms are a closed orbit */
    double entrance[PM_ROOM], exit[PM_ROOM];
    int entrance_size; /* the numbers in our own comment that gave it, or 0 */
    pm_terms_about about;
    bool is_lie;
    bool later_terms_replace; /* otherwise a repeated term is an error */
    double noise;             /* see polymap_taylor */
    const char *note, *orbit_note, *refusal;
    char left_out[96];   /* a list of what the file gives beside the terms */
    char changed_by[40]; /* something of that which changes the map, and so refuses it */
} pm_listed_map;

typedef struct {
    polymap_context *context;
    const char *name;
    const char *text, *end; /* the lines, each with a NUL after it */
    const char *line;       /* NULL before the first and after the last */
    size_t line_number;
    int dimension; /* the host's, or 0 */
    bool dimension_is_used;
    pm_listed_map *maps;
    pm_term *terms;
    size_t map_count, term_count;
    size_t pass_size;       /* the rows of a sectormap that pass through the line once */
    size_t product_first;   /* the maps from this one on make up the whole */
    const char *no_product; /* or why none do */
    const char *product_note;
} pm_listing;

bool pm_next_line(pm_listing *listing);

/* The next line that is not blank, without moving on; "" at the end. */
const char *pm_peek_line(const pm_listing *listing);

/* POLYMAP_EFORMAT, naming the file, the line, what was expected and what is there. */
polymap_status pm_expected(const pm_listing *listing, const char *what);

/* Adds a map, to which later terms belong. */
polymap_status pm_begin_map(pm_listing *listing, int dimension, polymap_variables variables,
                            pm_field name);

static inline pm_listed_map *pm_last_map(const pm_listing *listing)
{
    return &listing->maps[listing->map_count - 1];
}

/* What the file says of a map beside its terms. The first gives a note, and the second a refusal.
 */
void pm_leave_out(pm_listed_map *map, const char *what, size_t length);
void pm_cannot_apply(pm_listed_map *map, const char *what, size_t length);

polymap_status pm_add_term(pm_listing *listing, int output, const int *exponents, int variables,
                           double value);

/* The product of up to three variables; -1 stands for none. */
polymap_status pm_add_product(pm_listing *listing, int output, int first, int second, int third,
                              double value);

/* Terms from numbers that must be whole: an output from 1, and exponents. */
polymap_status pm_add_row(pm_listing *listing, double output, const double *exponents,
                          int variables, double value);

/* Reads a line "# polymap entrance: ...", by which our writers keep what a format has no place for.
 */
polymap_status pm_read_entrance(pm_listing *listing);
void pm_print_entrance(pm_printer *printer, const polymap_taylor *taylor);

#endif
